"""The words of addresses in the main languages, folded as `names.fold` does it.

The keys in a graph file are made with these tables. So a change to any above UNITS hides some names
in the graphs that were built before it.
"""

# Each row is some full words and, after the colon, how they are shortened. Full words share a row
# only because they share an abbreviation: one is never taken for another.
_STREET_TYPES = """
street strasse straat strada saint sankt sint: st str
road: rd
avenue avenida avinguda: av ave avda avn avd
boulevard bulevar: blvd bd boul blv bld
drive doctor doutor doktor docteur: dr drv
lane laan: ln
place platz plaza plac placa plein: pl plz plza pza
piazza: pzza
praca: pc pca
court: ct crt
close calle carrer carretera: cl c cll ctra
crescent: cres cr
terrace: ter terr tce
square: sq
highway: hwy
freeway: fwy
expressway: expy
parkway: pkwy pky
circle: cir
trail: trl
alley allee alameda aleja: aly al
gardens: gdns
grove: gr grv
parade: pde
rua rue: r
travessa: tv trav
largo: lg lgo
estrada: estr
rodovia: rod
route: rte rt
chemin: ch chem
impasse: imp
faubourg: fbg fg
paseo: pso
camino: cno
privada: priv
cerrada: cda
calzada: calz
viale: vle
corso: cso
ulica: ul
улица: ул
проспект: пр просп
переулок: пер
jalan: jl jln
"""
_DIRECTIONS = """
north: n nth
south san sao: s sth
east: e
west: w
northeast: ne
northwest: nw
southeast: se
southwest: sw
norte: nte
oriente: ote
poniente: pte
"""
_OTHERS = """
section: sec
mount: mt
fort: ft
sainte: ste
santa: sta
santo: sto
general: gen gral gal
professor profesor: prof
presidente president: pres pdte
engenheiro: eng
centre: center ctr
international: intl
hauptbahnhof: hbf
bahnhof: bf bhf
and: &
"""


def _rows(table: str) -> list[tuple[list[str], list[str]]]:
    rows = (row.partition(":") for row in table.strip().splitlines())
    return [(full.split(), short.split()) for full, _, short in rows]


def _codes(table: str) -> dict[str, str]:
    """Capitals, which folded text never has, so that `Mill E` does not run together as `Mille`."""
    return {word: full[0].upper() for full, short in _rows(table) for word in full + short}


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


STREET_TYPES, DIRECTIONS = _codes(_STREET_TYPES), _codes(_DIRECTIONS)
CODES = STREET_TYPES | DIRECTIONS | _codes(_OTHERS)
FULL_WORDS = frozenset(w for full, _ in _rows(_STREET_TYPES + _DIRECTIONS[1:]) for w in full)
# Street types that are joined to the name, and their full forms.
SUFFIXES = {"strasse": "strasse", "straat": "straat", "str": "strasse", "platz": "platz"}
SUFFIXES |= {"pl": "platz"}

_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
ORDINALS = {word: str(number) for number, word in enumerate(_ORDINALS.split(), 1)}
ORDINAL_ENDINGS = ("st", "nd", "rd", "th")
CHINESE_DIGITS = dict(zip("一二三四五六七八九", "123456789", strict=True))

# Left out within a name, as people leave them out.
PARTICLES = _words("de da do dos das del della dei di du des la le les los las el il of the van")
# Street types without a short form. Like those above, they do not tell one name from another.
PLAIN_TYPES = _words("way walk row via triq weg gasse")
NUMBER_WORDS = _words("no nr num number numero 號 号")
NUMBER_SUFFIXES = _words("bis ter 之")
UNITS = _words("apt apartment flat unit suite ste floor fl room top piso andar")
CROSSING_WORDS = _words("& and at @ x und ecke et y e con com")
CORNER_WORDS = _words("corner cnr junction intersection of ecke esquina angle")
SIDE_WORD = "off"  # `Mill Lane, off High Street`
LINK_WORDS = _words("in near at on by bei beim im am an em en na no op") | {SIDE_WORD}
CENTRE_WORDS = _words("centre center downtown zentrum stadtmitte centro centrum") | {
    *("city centre", "city center", "town centre", "town center", "centre ville")
}

_WORDS_OF_KIND = {
    "airport": "airport international flughafen aeroport aeropuerto aeroporto luchthaven",
    "station": "station railway train bus bahnhof bf bhf gare estacion estacao stazione",
    "air terminal": "terminal",
    "ferry terminal": "terminal ferry",
    "hospital": "hospital krankenhaus spital klinik hopital ospedale ziekenhuis",
    "pharmacy": "pharmacy apotheke pharmacie farmacia",
    "school": "school schule ecole escuela escola scuola",
    "worship": "church kirche eglise iglesia igreja chiesa",
    "hotel": "hotel motel hostel gasthof gasthaus camping",
    "restaurant": "restaurant restaurante ristorante cafe bar pub pizzeria gasthof gasthaus",
    "shop": "shop store supermarket supermarkt",
    "fuel": "fuel petrol gas station tankstelle",
    "parking": "parking parkplatz parkhaus",
    "sight": "museum musee museo museu",
}
KINDS_OF_WORD: dict[str, set[str]] = {}
for _kind, _text in _WORDS_OF_KIND.items():
    for _word in _text.split():
        KINDS_OF_WORD.setdefault(_word, set()).add(_kind)

# Words that may stand in place of a name. `pub` or `museum` cannot, as their kinds hold much else.
_SOUGHT = {
    "airport": "airport,flughafen,aeroport,aeropuerto,aeroporto,luchthaven",
    "station": "station,train station,railway station,bahnhof,gare,estacion,estacao,stazione",
    "ferry terminal": "ferry,ferry terminal",
    "hospital": "hospital,krankenhaus,spital,hopital,ospedale,ziekenhuis",
    "pharmacy": "pharmacy,chemist,apotheke,pharmacie,farmacia",
    "fuel": "fuel,petrol,petrol station,gas station,filling station,tankstelle,gasolinera",
    "hotel": "hotel",
    "worship": "church,kirche,eglise,iglesia,igreja,chiesa",
}
SOUGHT_KINDS = {words: kind for kind, text in _SOUGHT.items() for words in text.split(",")}
