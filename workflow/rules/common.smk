# What the rule files share.


def no_environment(wildcards):
    """Jobs need vlfwf itself, so they get no conda environment, and keep the run's own."""
    return None


def reported(name, caption, topic, title):
    return report(
        jobs.path(name),
        caption=f"../report/{caption}.rst",
        category=topic,
        labels={"Result": title},
    )
