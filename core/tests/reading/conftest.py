"""Studies as sheets. `spell` writes them as a workbook and as a folder, so a test runs for both."""

import csv
import shutil
import subprocess
import zipfile

import pytest
import xlsxwriter

import cfp

SHEETS = {
    "study": [["key", "value"], ["standard", "iso14067"], ["period", "2024"]],
    "outputs": [["process", "product", "amount", "unit"], ["p", "goods", 1, "t"]],
}


@pytest.fixture
def workbook(tmp_path):
    """`edit(book, sheets)` may do more with XlsxWriter before the file is closed."""

    def write(edit=None, name="plant.xlsx", **tables):
        with xlsxwriter.Workbook(tmp_path / name, {"strings_to_formulas": False}) as book:
            sheets = {}
            for title, rows in (SHEETS | tables).items():
                if rows is not None:
                    sheets[title] = book.add_worksheet(title)
                    for number, row in enumerate(rows):
                        sheets[title].write_row(number, 0, row)
            if edit:
                edit(book, sheets)
        return tmp_path / name

    return write


@pytest.fixture
def folder(tmp_path):
    """A table is its rows, or the text or bytes of its file."""

    def write(**tables):
        path = tmp_path / "工厂 数据"
        shutil.rmtree(path, ignore_errors=True)
        path.mkdir()
        for title, rows in (SHEETS | tables).items():
            target = path / f"{title}.csv"
            if isinstance(rows, str | bytes):
                target.write_bytes(rows.encode() if isinstance(rows, str) else rows)
            elif rows is not None:
                with target.open("w", encoding="utf-8-sig", newline="") as file:
                    csv.writer(file).writerows(rows)
        return path

    return write


@pytest.fixture(params=["workbook", "folder"])
def spell(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def flows_of():
    """Some columns of each row of flows, as plain values. The study must have no findings."""

    def read(path, *columns, warned=False, **options):
        study = cfp.load(path, **options)
        assert bool(study.findings) == warned, [str(finding.message) for finding in study.findings]
        return [
            tuple(_plain(getattr(row, name)) for name in columns or ("name", "amount", "unit"))
            for row in study.tables.get("flows", ())
        ]

    return read


def _plain(value):
    return value if value is None or isinstance(value, str | float) else str(value)


@pytest.fixture
def refusal():
    """The English message with which a file is refused."""

    def message(path, **options):
        with pytest.raises(cfp.StudyError) as refused:
            cfp.load(path, **options)
        assert refused.value.render("zh") != str(refused.value)
        return str(refused.value)

    return message


@pytest.fixture
def warnings():
    def read(path):
        findings = cfp.load(path).findings
        assert {(f.rule, f.level) for f in findings} <= {("input.unused", "warning")}
        assert all(finding.message.render("zh") for finding in findings)
        return "\n".join(f"{f.at}: {f.message} {f.remedy}" for f in findings)

    return read


@pytest.fixture
def rezip():
    """Change one part of a workbook, as another program would have written it."""

    def change(path, part, edit):
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        changed = edit(parts[part].decode()).encode()
        assert changed != parts[part]
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in (parts | {part: changed}).items():
                archive.writestr(name, content)
        return path

    return change


@pytest.fixture(scope="session")
def resave(tmp_path_factory):
    """Have LibreOffice save workbooks in a format, in a folder of that name beside them."""
    profile = tmp_path_factory.mktemp("libreoffice").as_uri()

    def save(suffix, *paths):
        if not shutil.which("soffice"):
            pytest.skip("LibreOffice is not installed")
        target = paths[0].parent / suffix
        command = ["soffice", f"-env:UserInstallation={profile}", "--headless", "--convert-to"]
        subprocess.run(
            [*command, suffix, "--outdir", target, *paths], check=True, capture_output=True
        )
        return [target / f"{path.stem}.{suffix}" for path in paths]

    return save
