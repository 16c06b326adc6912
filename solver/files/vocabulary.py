"""What planners call their columns.

The languages are English, Norwegian, Swedish, Danish, German, French and Spanish.
A header is known only if all its words are: "Delivery (crates)" is a delivery, and "Delivery date"
is nothing. Names are listed best first, without accents or spaces.
"""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

CUSTOMER_ROLES = {
    "id": """id customerid clientid customercode code kundeid kundenid kundenr kundenummer kundnr
        kundnummer kundennr kundennummer kdnr codeclient codigo codigocliente customerno
        customernumber customernr custid custno accountno numeroclient noclient nclient idclient
        idcliente numerocliente storeid shopid storeno butikknr butikknummer butiksnr nodeid
        nodenumber node identifiant identificador nr no number nummer numero index""",
    "name": """name navn namn nom nombre customername kundenavn kundnamn kundenname nomclient
        nombrecliente storename shopname butikknavn butiksnamn butiksnavn customer kunde kund client
        cliente store shop butikk butik filiale magasin tienda company firma raisonsociale""",
    "type": "type typ tipo kind role art depot isdepot movement direction ordertype",
    "delivery": """delivery deliveries deliver delivered demand dropoff drop levering leveringer
        leveranse leveranser levert leverans leverance lieferung lieferungen liefermenge
        auslieferung bedarf livraison livraisons livre livrer livrees demande entrega entregas
        entregar demanda leveringsmengde leveransmangd leveringsmaengde vollgut fulls leveres livree
        out ut ud""",
    "pickup": """pickup pickups return returns returned empties empty collection collect retur
        returer returgods returmengde henting hentes tomgods tomkasser tomflasker tomemballasje pant
        hamtning upphamtning tombackar afhentning abholung abholmenge ruckgabe rueckgabe rucknahme
        leergut retoure retouren retour retours ramasse ramassage collecte enlevement reprise vides
        consignes recogida recogidas recoger devolucion devoluciones retorno vacios envases
        envasesvacios backhaul inn""",
    "lat": "lat latitude latitud breddegrad bredde breddgrad breitengrad breite",
    "lon": """lon lng long longitude longitud lengdegrad lengde langdgrad laengdegrad langengrad
        laengengrad lange laenge""",
    "x": "x xcoord xcoordinate xkoordinat xkoordinate easting",
    "y": "y ycoord ycoordinate ykoordinat ykoordinate northing",
    "position": """coordinates coords latlon latlng latlong latitudelongitude koordinater
        koordinaten coordonnees coordenadas gps position posisjon posicion location""",
    "address": """address adresse adress direccion street gateadresse gatuadress strasse anschrift
        rue calle deliveryaddress leveringsadresse lieferadresse postcode postnummer""",
    "opens": """opens open opening openingtime openfrom earliest readytime timewindowfrom
        timewindowstart windowstart twstart availablefrom availabletimefrom apner apen oppnar abner
        offnet oeffnet offnung ouverture ouvre abre apertura""",
    "closes": """closes close closing closingtime openuntil opento latest duetime timewindowto
        timewindowend windowend twend availableto availabletimeto stenger stanger lukker schliesst
        schliessung fermeture ferme cierra cierre""",
    "hours": """openinghours hours timewindow window apningstid apningstider oppettider abningstid
        abningstider offnungszeit offnungszeiten zeitfenster deliverywindow timeslot leveringsvindu
        tidsvindu tidsfonster creneau horaires horaire horario""",
    "service": """service servicetime deliveryservicetime stoptime unloadingtime servicetid lossetid
        stopptid servicezeit standzeit tempsservice dureeservice tiemposervicio tiempodescarga
        entladezeit tempsdechargement lossningstid""",
    "service_per_unit": """serviceperunit servicetimeperunit perunit percrate perpallet timeperunit
        perenhet tidperenhet proeinheit zeitproeinheit parunite porunidad""",
    "spread": "spread variation cv spredning spridning streuung dispersion variacion",
}
FLEET_ROLES = {
    "name": """name truck vehicle type navn namn bil lastebil lastbil kjoretoy fordon koretoj
        fahrzeug lkw nom camion vehicule nombre vehiculo id""",
    "capacity": "capacity payload kapasitet kapacitet kapazitat kapazitaet capacite capacidad",
    "count": """count number trucks vehicles quantity antall antal anzahl nombre cantidad numero""",
    "start": """start starttime starts starttid startzeit schichtbeginn abfahrt debut depart inicio
        salida""",
    "shift": """shift longestshift maxshift shiftlength maxduration maxhours skift skiftlengde
        arbeidstid arbetstid arbejdstid schicht schichtdauer dureemax turno jornada""",
    "fixed_cost": """fixedcost costperday fastkostnad fastomkostning fixkosten coutfixe costefijo
        costofijo""",
    "cost_per_km": """costperkm costkm perkm kmcost kostnadperkm omkostningprkm kostenprokm
        coutparkm costeporkm costoporkm prkm prokm coutaukm""",
    "cost_per_hour": """costperhour costhour perhour hourlycost kostnadpertime kostnadpertimme
        omkostningprtime kostenprostunde coutparheure costeporhora costoporhora perh pertime prtime
        pertimme prostunde""",
}
PAIR_ROLES = {
    "from": "from origin fromid source start fra fran von de depuis origine desde origen",
    "to": "to destination toid target til till nach ziel vers a hasta destino",
    "value": """distance dist km m metres meters avstand afstand distanse entfernung distanz
        distancia duration time minutes seconds tid kjoretid dauer fahrzeit duree temps duracion
        tiempo""",
}
STOP_ROLES = {
    "vehicle": FLEET_ROLES["name"].replace("name ", "").replace(" id", " route tour rute"),
    "id": CUSTOMER_ROLES["id"],
}


def _set(names: str) -> frozenset[str]:
    return frozenset(names.split())


# A quantity that does not say which way it goes. One such column is taken for the deliveries.
QUANTITIES = _set(
    """quantity qty amount order ordered orders antall antal mengde mangd maengde bestilt menge
    anzahl quantite qte commande cantidad pedido"""
)
MEASURES = _set(
    """crates cases pallets units weight volume articles kasser paller kolli vekt volum backar
    pallar vikt volym vaegt kisten paletten gewicht volumen stuck caisses palettes poids tonnage
    cajas palets pales peso kg kgs t m3 l stk st pcs"""
)
_FILLERS = _set(
    """total totalt sum of the in a an i de du des d la el del en par customer kunde depot gps
    wgs84 deg degrees dd decimal coord min mins minutes minutter minuten minutos sec s seconds h
    hours km m today planned expected full nok sek dkk eur usd gbp kr"""
)
FROM_WORDS = _set("from start earliest fra fran tidligst tidigast von ab debut desde inicio")
UNTIL_WORDS = _set("to until by end latest til till senest senast slutt slut bis fin hasta")
DEPOT_WORDS = _set(
    """depot warehouse hub base dc terminal lager hovedlager depa entrepot deposito almacen"""
)
TOTAL_WORDS = _set(
    """total totals totalt totaal totale totales totaux sum summa summe somme suma gesamt ialt
    gesamtsumme gesamtergebnis subtotal delsum zwischensumme soustotal grandtotal totalsum"""
)

_ASCII_WORD = re.compile("[a-z0-9]+")
_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "œ": "oe", "đ": "d"})


def words(text: str) -> list[str]:
    """The words of a header, in lower case and without accents."""
    if text.isascii():
        return _ASCII_WORD.findall(text[:200].lower())
    plain = unicodedata.normalize("NFKD", text[:200].casefold().translate(_LETTERS))
    return re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", plain))


def key(text: str) -> str:
    """A header or a name with case, accents, spaces and punctuation gone."""
    return "".join(words(text))


def match(header: str, names: str) -> int | None:
    """How well a header fits a role with these names, 0 being best; `None` if it does not."""
    ranks = _ranks(names)
    for attempt, form in enumerate(_forms(header)):
        if form in ranks:
            return 1000 * attempt + ranks[form]
    return None


def known_headers(cells: Sequence[object]) -> int:
    """How many cells of a row name a column of any kind of table."""
    texts = {cell for cell in cells[:100] if isinstance(cell, str) and len(cell) < 80}
    return sum(not _all_names().isdisjoint(_forms(text)) for text in texts)


@lru_cache(maxsize=4096)
def _forms(header: str) -> tuple[str, ...]:
    """The header whole, then with less and less of what only qualifies it."""
    header = re.sub(r"(?i)^(?:[€$£]|kr|nok|sek|dkk|eur) ?/", "per ", header)
    bare = re.sub(r"\([^()]*\)|\[[^\[\]]*\]", " ", header[:200])
    parts = words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare))
    unfilled = [part for part in parts if part not in _FILLERS]
    return (
        key(header),
        "".join(parts),
        "".join(part for part in parts if part not in {"de", "du", "del", "of", "a", "an"}),
        "".join(unfilled),
        "".join(part for part in unfilled if part not in QUANTITIES | MEASURES | {"number", "no"}),
    )


@lru_cache
def _ranks(names: str) -> dict[str, int]:
    return {name: rank for rank, name in enumerate(names.split())}


@lru_cache
def _all_names() -> frozenset[str]:
    roles = (*CUSTOMER_ROLES.values(), *FLEET_ROLES.values(), *PAIR_ROLES.values())
    return frozenset(" ".join(roles).split()) | QUANTITIES | MEASURES
