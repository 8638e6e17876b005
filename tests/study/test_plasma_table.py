import pytest

from vlfwf import InputError
from vlfwf.study.load import load_study
from vlfwf.study.plasma_table import read_plasma_table

CLEAN = """\
name,electron_density_m3,magnetic_field_t,collision_rate_per_s,ions
Tromsø day,1.4e12,5e-5,1000,O+:0.7;H+:0.3
night,1e11,0.00004,200.5,
"""
EUROPEAN = """\
name;electron_density_m3;magnetic_field_t;collision_rate_per_s;ions
Tromsø day;1,4E+12;5,00E-05;1.000;"O+:0,7;H+:0,3"
night;1E+11;0,00004;200,5;
"""
HEADER = "name;electron_density_m3;magnetic_field_t;collision_rate_per_s\n"


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", notices=None):
        (tmp_path / "states.csv").write_bytes(text.encode(encoding))
        return read_plasma_table(tmp_path / "states.csv", [] if notices is None else notices)

    return read


def test_the_clean_table(read):
    day, night = read(CLEAN).values()
    assert (day.electron_density_m3, day.ions["H+"].fraction) == (1.4e12, 0.3)
    assert (night.magnetic_field_t, night.collision_rate_per_s, night.ions) == (4e-5, 200.5, {})


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (EUROPEAN, "utf-8-sig"),
        ("sep=;\n" + EUROPEAN.replace("\n", "\r\n"), "cp1252"),
        (CLEAN.replace(",", "\t"), "utf-16"),
        (CLEAN.replace(",", " , "), "utf-8"),
        (CLEAN.replace("name,electron", "Name,ELECTRON").replace("O+", "o+"), "utf-8"),
        ("Plasma states, 2020,,,\n,,,,\n" + CLEAN.replace("\n", ",,\n\n,,,,\n"), "utf-8"),
        (CLEAN.replace("1000", '"1,000"'), "utf-8"),
    ],
)
def test_tables_as_spreadsheets_save_them(read, text, encoding):
    assert read(text, encoding) == read(CLEAN)


def test_a_column_of_remarks_is_passed_over_with_a_notice(read):
    notices = []
    assert read(
        CLEAN.replace("ions\n", "ions,Remarks\n")[:-1] + ",calm\n", notices=notices
    ) == read(CLEAN)
    assert "the column remarks" in notices[0]


def test_a_legacy_encoding_is_never_guessed_in_silence(read):
    notices = []
    read(CLEAN, "cp1252", notices)
    assert "Windows-1252" in notices[0] and "line 2" in notices[0]
    with pytest.raises(InputError, match="line 3: the encoding"):
        read(CLEAN.replace("Tromsø", "").replace("night", "ночь"), "cp1251")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "a;1e11;5e-5;1,000\n", "line 2: collision_rate_per_s: '1,000' is ambiguous"),
        (HEADER + "\n\na;-1;5e-5;1\n", "line 4: electron_density_m3: -1 is negative"),
        (HEADER + "a;1;0;1\na;2;0;1\n", "line 3: name: duplicate 'a', first given on line 2"),
        (HEADER + ";1;0;1\n", "line 2: name"),
        (HEADER + "a;1;0;\n", "line 2: collision_rate_per_s is required"),
        (HEADER + "a;1;0;1;7\n", "line 2: the cell '7' is under no column"),
        (
            HEADER.replace("field_t", "feld_t") + "a;1;0;1\n",
            "line 1: .*did you mean magnetic_field_t",
        ),
        (HEADER, "no rows"),
        ("", "no header"),
    ],
)
def test_a_doubtful_table_gives_the_line_and_the_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_path_is_from_the_study_and_angles_can_be_paired(tmp_path):
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables/states.csv").write_text(
        HEADER[:-1] + ";theta_deg\na;1;0;1;10\nb;2;0;1;20\n"
    )
    path = tmp_path / "study.yaml"
    path.write_text(
        "{frequency_hz: 1e4, length_m: 9, antenna: {radius_m: 0.01}, plasmas: tables/states.csv}"
    )
    study, _ = load_study(path)
    assert [plasma.theta_deg for plasma in study.plasmas.values()] == [10, 20]
    assert study.most_cases == 2
