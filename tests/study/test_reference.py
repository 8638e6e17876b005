import jsonschema
import pytest
import yaml

from tests.cases import ROOT
from vlfwf.study import reference


def test_the_schema_and_the_key_reference_are_those_of_the_model():
    hint = "run: python -m vlfwf.study.reference"
    assert (ROOT / reference.SCHEMA_PATH).read_text("utf-8") == reference.schema_text(), hint
    assert (ROOT / reference.REFERENCE_PATH).read_text("utf-8") == reference.reference_text(), hint


@pytest.mark.parametrize("path", sorted(ROOT.glob("config/*.yaml")), ids=lambda path: path.stem)
def test_the_schema_admits_the_examples_but_no_misspelt_key_or_bad_angle(path):
    study, schema = yaml.safe_load(path.read_text("utf-8")), reference.study_schema()
    jsonschema.validate(study, schema)
    for fault in ({"antenna": {"radius_m": 0.01, "gap": 1}}, {"theta_deg": [200]}):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(study | fault, schema)
