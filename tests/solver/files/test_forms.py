"""However a table is saved, it reads as the clean one does."""

import pytest

from solver import Customer, InputError, Source, read_problem
from tests.solver.files import books

HEADER = ["id", "name", "delivery", "pickup", "lat", "lon"]
ROWS = [
    ["D", "Lager Ålesund", 0, 0, 62.5, 6.25],
    ["007", "Bjørn, Åse & Sønn", 1200, 2.5, 62.75, 7.125],
    ["8", "Kafé Nærøy", 30, 0, 63.1, 7.5],
]
PLACES = tuple(Customer(i, d, p, name=n, lat=lat, lon=lon) for i, n, d, p, lat, lon in ROWS)


def text(delimiter=",", mark=".", header=HEADER, rows=ROWS, end="\n"):
    def cell(value):
        shown = value if isinstance(value, str) else str(value).replace(".", mark)
        return f'"{shown}"' if delimiter in shown else shown

    return "".join(delimiter.join(map(cell, row)) + end for row in [header, *rows])


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_problem(Source("orders.csv", data), capacity=2000, **options)


FORMS = {
    "clean": text(),
    **{page: text().encode(page) for page in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    **{page: text().encode(page) for page in ("cp1252", "cp850", "mac_roman")},
    "decomposed letters": text().replace("Å", "A\u030a"),
    "no-break spaces": text().replace(" ", "\u00a0"),
    "windows line ends": text(end="\r\n"),
    "old mac line ends": text(end="\r"),
    "semicolons and decimal commas": text(";", ","),
    "quoted decimal commas": text(",", ","),
    "pasted with tabs": text("\t"),
    "sep line": "sep=|\n" + text("|"),
    "thousands commas": text().replace("1200", '"1,200"'),
    "thousands points": text(";", ",").replace("1200", "1.200"),
    "thousands spaces": text(";", ",").replace("1200", "1\u00a0200"),
    "title rows": "Orders for Monday\nPrinted 06:00, page 1\n\n" + text(),
    "empty rows and columns": "\n" + "".join(f",{line},,\n,,,\n" for line in text().splitlines()),
    "totals row": text() + "Total,,1230,2.5,,\n",
    "nameless totals row": text() + ",,1230,2.5,,\n",
    "case and spaces": text(" ; ", header=[name.upper() for name in HEADER]),
    "units in headers": text(
        header=["Id", "Name", "Delivery (crates)", "Pickup [crates]", "Lat (°)", "Lon (°)"]
    ),
    "units in cells": text().replace("1200", "1200 kg"),
    "ids marked as text": text().replace("007", '="007"'),
    "empty for zero": text().replace(",30,0,", ",30,,"),
    "one cell": text(
        header=[*HEADER[:4], "Coordinates"], rows=[[*r[:4], f"{r[4]}, {r[5]}"] for r in ROWS]
    ),
    "degrees and minutes": text(";").replace("62.75", "62°45'N").replace("7.125", "E 7° 7.5′"),
    **{
        names: text(";", header=names.split(";"))
        for names in (
            "Kundenr;Navn;Levering;Retur;Breddegrad;Lengdegrad",
            "Kundnummer;Namn;Leverans;Hämtning;Latitud;Longitud",
            "Kundenummer;Navn;Levering;Afhentning;Breddegrad;Længdegrad",
            "Kunden-Nr.;Name;Lieferung;Leergut;Breitengrad;Längengrad",
            "Code client;Nom;Livraison;Reprise;Latitude;Longitude",
            "Código;Nombre;Entrega;Recogida;Latitud;Longitud",
        )
    },
    **{
        write.__name__: write(Notes=[["Ring the depot"]], Monday=[["Monday"], [], HEADER, *ROWS])
        for write in (books.xlsx, books.xls, books.ods)
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_reads_as_the_clean_file(form):
    assert read(FORMS[form]).places == PLACES


def test_a_central_european_code_page():
    problem = read(
        "id,name,delivery,x,y\n0,Skladište,0,0,0\n1,Ćevabdžinica Čapljina,1,1,1".encode("cp1250")
    )

    assert problem.customers[0].name == "Ćevabdžinica Čapljina"


def test_a_cyrillic_code_page():
    problem = read("id,name,delivery,x,y\n0,Склад,0,0,0\n1,Магазин на углу,1,1,1".encode("cp1251"))

    assert problem.customers[0].name == "Магазин на углу"


def test_a_stray_byte_spoils_only_itself():
    problem = read(text().encode().replace(b"Kaf", b"\xffKaf"))

    assert problem.customers[1].name == "\ufffdKafé Nærøy"


def test_a_sheet_can_be_chosen():
    book = books.xlsx(Monday=[HEADER, *ROWS], Tuesday=[HEADER, *ROWS[:2]])

    assert len(read(book, sheet="tuesday").customers) == 1
    with pytest.raises(InputError, match="Choose one of: Monday, Tuesday"):
        read(book, sheet="Friday")


def test_a_number_that_nothing_settles_is_asked_about():
    data = b"id;delivery;x;y\n0;0;0;0\n1;1,200;3;4"
    with pytest.raises(InputError, match=r"row 3.*could be 1200 or 1\.2"):
        read(data)

    totals = [
        read_problem(Source("a", data, decimal=mark), capacity=1).total_delivery for mark in ".,"
    ]
    assert totals == [1200, 1.2]


@pytest.mark.parametrize(
    ("typed", "minutes"),
    [
        ("8:30", 510),
        ("08.30", 510),
        ("8h30", 510),
        ("0830", 510),
        ("8:30 pm", 1230),
        ("8", 480),
        ("12 am", 0),
        ("08:30:30", 510.5),
    ],
)
def test_times_as_people_type_them(typed, minutes):
    problem = read(f"id;delivery;lat;lon;opens\n0;0;1;1;\n1;1;1;2;{typed}")

    assert problem.customers[0].opens == minutes


def test_opening_hours_in_one_cell_and_service_times():
    (shop,) = read(
        "id;delivery;lat;lon;Åpningstid;service;per unit (s)\n0;0;1;1\n1;1;1;2;8-16.30;1 h 15;30"
    ).customers

    assert (shop.opens, shop.closes, shop.service, shop.service_per_unit) == (480, 990, 75, 0.5)


def test_a_shop_called_total_is_not_a_totals_row():
    assert read(text().replace("Kafé Nærøy", "Total")).customers[1].name == "Total"
