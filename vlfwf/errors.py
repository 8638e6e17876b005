"""What vlfwf raises and warns of."""


class InputError(ValueError):
    """A value, key or file is wrong. The message names it and gives the cause."""


class ModelError(ValueError):
    """The input is valid, but the model has no answer for it. The message names the limit."""


class AccuracyWarning(UserWarning):
    """A result was returned, but it is less certain than was asked for."""
