"""Requests on the sample region, each with the code that `osrm-routed` answers it with."""

from typing import NamedTuple

WEST, EAST, MIDDLE = "-29.9683,45.0302", "-29.5913,45.1962", "-29.8,45.1"
TWO, THREE = f"{WEST};{EAST}", f"{WEST};{MIDDLE};{EAST}"
PAIRS = [[-29.9683, 45.0302], [-29.5913, 45.1962]]
# Along Park Side, and left into King Street.
TRACE = "-29.9683,45.03010;-29.9673,45.03046;-29.9660,45.03092;-29.9658,45.03170;-29.9665,45.03245"
TRACE_PAIRS = [[float(degrees) for degrees in pair.split(",")] for pair in TRACE.split(";")]


class Case(NamedTuple):
    url: str
    code: str
    body: object = None
    method: str | None = None
    headers: dict | None = None
    status: int | None = None

    @property
    def expected(self):
        return self.status or (200 if self.code == "Ok" else 400), self.code

    def sent_by(self, client):
        return client.ask(self.url, self.body, self.method, self.headers)


def _urls(start, **by_code):
    return [Case(start + end, code) for code, ends in by_code.items() for end in ends.split()]


def _bodies(service, coordinates, **by_code):
    return [
        Case(f"/{service}/v1/car", code, {"coordinates": coordinates, **members})
        for code, bodies in by_code.items()
        for members in bodies
    ]


CASES = [
    *_urls(
        "/",
        InvalidUrl=f"x route route/v1 route/v1/car route/v1/car/ route/1/car/{TWO} route/v1//{TWO}",
        InvalidService=f"routes/v1/car/{TWO}",
        InvalidVersion=f"route/v2/car/{TWO}",
        Ok=f"route/v1/driving-traffic/{TWO} route/v1/fastest/{TWO}",
    ),
    *_urls(
        "/route/v1/car/",
        Ok=f"""{TWO} {THREE} {TWO}.json {WEST}%3B{EAST} {WEST};{WEST} {WEST};0,0 {WEST};1.,5.
            polyline(w}}yqGzd|uDol_@g{{hA) polyline6(otu|tAv{{cdx@_fdIoq~U)
            polyline(w%7DyqGzd%7CuD??ol_@g%7BhA)?steps=true {THREE}?waypoints=0;2&steps=true
            {THREE}?continue_straight=true {THREE}?alternatives=true""",
        InvalidUrl=f"{TWO}/ {WEST};%20{EAST} {WEST};%ff {WEST};+1,1",
        InvalidQuery=f"a,b {WEST}; {WEST};9999,0 {WEST};1e1,0 {WEST};nan,0 {TWO}.xml polyline()",
        InvalidOptions=f"{WEST} polyline(abc) polyline(_)",
        InvalidValue=f"{WEST};200,0 {WEST};0,91",
        TooBig=";".join([WEST] * 501),
    ),
    *_urls(
        f"/route/v1/car/{TWO}?",
        Ok="""steps=true steps=true&steps=false steps=true&geometries=geojson geometries=polyline6
            overview=false overview=full overview=by_legs alternatives=3 alternatives=false
            annotations=true annotations=speed,nodes annotations=datasources annotations=false
            bearings=; bearings=60,20;0,180 radiuses=; radiuses=unlimited;500.5 radiuses=-1;
            hints=; approaches=curb;opposite approaches=;unrestricted exclude=motorway
            exclude=toll continue_straight=default waypoints=0;1 waypoints=0;0;1 snapping=any
            skip_waypoints=true generate_hints=false""",
        InvalidQuery="""& foo=1 steps steps= steps=1 steps=True steps=true& alternatives=-1
            annotations=true,speed annotations=foo geometries=x overview=x bearings=10;
            bearings=1.5,10; bearings=99999,1; radiuses=1e3; radiuses=inf; approaches=x; exclude=
            continue_straight=x waypoints= snapping=x sources=0 number=1""",
        InvalidOptions="""bearings= bearings=1,1 bearings=361,10; bearings=10,181; bearings=-1,10;
            radiuses=1 hints=;; approaches=curb waypoints=0;5""",
        InvalidValue="exclude=foo waypoints=0 waypoints=1;0",
        NoSegment="radiuses=1; bearings=10,5;&radiuses=30;",
        TooBig="alternatives=4",
    ),
    *_urls(
        "/nearest/v1/car/",
        Ok=f"""{WEST} {WEST}?number=3 {WEST}?bearings=0,20 {WEST}?skip_waypoints=true 0,0 {TWO}
            {WEST};0,0?radiuses=100;100""",
        InvalidOptions=f"{WEST}?number=0 200,0",
        InvalidQuery=f"{WEST}?steps=true {WEST}?number=-1",
        NoSegment="0,0?radiuses=100",
        TooBig=f"{WEST}?number=101 {';'.join([WEST] * 11)}",
    ),
    *_urls(
        "/table/v1/car/",
        Ok=f"{THREE} {WEST};0,0",
        InvalidOptions=f"{WEST} {WEST};200,0",
        TooBig=";".join(["0,0"] * 1001),
    ),
    *_urls(
        f"/table/v1/car/{THREE}?",
        Ok="""sources=0 sources=all sources=0;0;0;0&destinations=2;1 annotations=distance
            annotations=duration,distance fallback_speed=10 fallback_coordinate=snapped
            scale_factor=2.5 skip_waypoints=true exclude=motorway approaches=curb;;""",
        InvalidQuery="sources= annotations=true annotations=speed steps=true fallback_coordinate=x",
        InvalidOptions="sources=3 destinations=0;9 fallback_speed=0 scale_factor=-1",
        NoSegment="radiuses=;10;",
    ),
    *_urls(
        "/trip/v1/car/",
        Ok=f"{TWO} {THREE}",
        InvalidOptions=WEST,
        InvalidValue=f"{WEST};200,0",
        TooBig=";".join([WEST] * 101),
    ),
    *_urls(
        f"/trip/v1/car/{THREE}?",
        Ok="""steps=true&annotations=true source=first destination=last skip_waypoints=true
            source=first&destination=last roundtrip=false&source=first
            roundtrip=false&destination=last roundtrip=false&source=first&destination=last""",
        NotImplemented="roundtrip=false",
        InvalidQuery="source=last alternatives=true continue_straight=true",
        NoSegment="radiuses=;10;",
    ),
    *_urls(
        "/match/v1/car/",
        Ok=TRACE,
        InvalidOptions=WEST,
        InvalidValue=f"{WEST};200,0",
        NoSegment="0,0;0,1",
        TooBig=";".join(["0,0"] * 2001),
    ),
    *_urls(
        f"/match/v1/car/{TRACE}?",
        Ok="""steps=true&annotations=true&geometries=geojson timestamps=0;8;16;24;32 gaps=ignore
            tidy=true radiuses=9;9;9;9;9 waypoints=0;4 skip_waypoints=true exclude=motorway
            bearings=60,30;;;; approaches=unrestricted;;;;""",
        InvalidQuery="timestamps=1.5;2;3;4;5 timestamps=;;;; gaps=x alternatives=true",
        InvalidOptions="timestamps=1 waypoints=0;5",
        InvalidValue="timestamps=5;4;3;2;1 waypoints=0;3",
    ),
    *_bodies(
        "route",
        PAIRS,
        Ok=[
            {},
            {"coordinates": "polyline(w}yqGzd|uDol_@g{hA)", "format": "json"},
            {"steps": True, "alternatives": 2, "annotations": ["speed"], "overview": "false"},
            {"bearings": [[0, 180], None], "radiuses": [None, "unlimited"], "hints": [None, ""]},
            {"approaches": ["curb", None], "exclude": ["toll"], "continue_straight": "default"},
            {"continue_straight": True, "waypoints": [0, 1], "annotations": True},
        ],
        InvalidQuery=[
            {"coordinates": TWO},
            {"coordinates": [[1, 2, 3], [1, 2]]},
            {"coordinates": [[1e9, 2], [1, 2]]},
            *({"steps": value} for value in ("true", None, 1)),
            {"annotations": "speed"},
            {"overview": False},
            {"exclude": "toll"},
            {"bearings": [{"bearing": 0}, None]},
            {"format": "xml"},
        ],
        InvalidOptions=[{"coordinates": []}, {"bearings": [None]}],
        InvalidValue=[{"coordinates": [[200, 2], [1, 2]]}],
    ),
    *_bodies(
        "table",
        PAIRS,
        Ok=[{"sources": [0]}, {"sources": []}, {"annotations": True}, {"scale_factor": 2}],
        InvalidQuery=[{"sources": "all"}, {"sources": [-1]}],
        InvalidOptions=[{"fallback_speed": 0}],
    ),
    *_bodies("nearest", PAIRS[:1], Ok=[{"number": 2}]),
    *_bodies("match", TRACE_PAIRS, Ok=[{"timestamps": [0, 8, 16, 24, 32], "tidy": False}]),
    *_bodies("routes", PAIRS, InvalidService=[{}]),
    *(Case("/route/v1/car", "InvalidQuery", body) for body in (b"", b"{", b"[]", b"{}")),
    Case(f"/route/v1/car/{TWO}", "InvalidUrl", {"coordinates": PAIRS}),
    Case("/route/v1/car?steps=true", "InvalidUrl", {"coordinates": PAIRS}),
    Case("/route/v1/car", "InvalidContentType", b"{}", None, {"Content-Type": "text/plain"}, 415),
    Case(f"/route/v1/car/{TWO}", "InvalidMethod", method="PUT", status=405),
]
