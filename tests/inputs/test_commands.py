"""`--column`, and the warnings of lists, as the commands give them."""


def test_batch_names_columns_and_tells_each_guess_once(cli, sample, tmp_path):
    start = sample.route("Tarvik", "Norwen").as_dict()["from"]
    view = f"osm.org/#map=15/{start['lat']}/{start['lon']}"
    (tmp_path / "a.csv").write_text(f"A,B\nTarvik,Kelda\n{view},Kelda\n{view},Norwen\nTotal,\n")
    done = cli("batch", "a.csv", "--column", "from=A", "--column", "TO = b")
    assert (done.returncode, len(done.stdout.splitlines())) == (0, 4)
    assert done.stderr.count("centre of its view") == 1
    assert "Row 3: The link" in done.stderr
    assert "row 5 is taken for a row of totals" in done.stderr


def test_matrix_applies_a_column_to_the_list_that_has_it(cli, tmp_path):
    (tmp_path / "a.csv").write_text("name,place\nDepot,Tarvik\n")
    (tmp_path / "b.csv").write_text("id,place\nk,Kelda\n")
    done = cli("matrix", "a.csv", "b.csv", "--column", "id=name")
    header, row = done.stdout.splitlines()
    assert (header.split(",")[1], row.split(",")[0]) == ("k", "Depot")
    assert "b.csv has no column 'name'" in done.stderr


def test_a_column_needs_a_role(cli):
    done = cli("matrix", "a.csv", "--column", "name")
    assert done.returncode == 2
    assert "ROLE=HEADER" in done.stderr
