from pathlib import Path


def test_leader_dots_and_flags_are_no_part_of_names_and_figures(empty):
    Path("f.csv").write_text(
        "State,Year,Grade 1,Grade 2\nAlabama ......,2020,410 ep,: c\nD.C.,2020,: z,7 d\n"
    )
    empty.import_file("ENROL", "f.csv")
    found = empty.read("ENROL").dropna()[["region", "grade", "value"]]
    assert found.to_numpy().tolist() == [["Alabama", 1, 410], ["D.C.", 2, 7]]
