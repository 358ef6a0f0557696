"""Writes a made-up GTFS feed for import.toml: separate straight lines, with one-way trains that stop everywhere.

The stations of line 0 are "0/0" to "0/49". Every train runs on each day of 2024.
"""

import argparse
import zipfile
from collections.abc import Iterator

STATIONS = 50


def clock(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def stops(lines: int) -> Iterator[str]:
    yield "stop_id,stop_name,stop_lat,stop_lon"
    for line in range(lines):
        for station in range(STATIONS):
            yield f"{line}/{station},{line}/{station},{45 + 0.05 * station:.2f},{0.1 * line:.1f}"


def stop_times(lines: int, trips: int) -> Iterator[str]:
    yield "trip_id,arrival_time,departure_time,stop_id,stop_sequence"
    for trip in range(trips):
        start = 60 * (trip % 1200)
        for station in range(STATIONS):
            arrival = start + 300 * station
            yield f"t{trip},{clock(arrival)},{clock(arrival + 60)},{trip % lines}/{station},{station}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("feed", help="the zip file to write")
    parser.add_argument("--lines", type=int, default=1)
    parser.add_argument("--stop-times", type=int, default=1_000_000)
    args = parser.parse_args()
    trips = args.stop_times // STATIONS
    if not 1 <= args.lines <= min(trips, 1000):
        parser.error(f"want from 1 to 1000 lines, and at least {STATIONS} stop times for each")
    tables = {
        "stops.txt": stops(args.lines),
        "routes.txt": ["route_id,route_short_name,route_type", *(f"r{n},R{n},2" for n in range(args.lines))],
        "calendar.txt": [
            "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date",
            "daily,1,1,1,1,1,1,1,20240101,20241231",
        ],
        "trips.txt": ["route_id,service_id,trip_id", *(f"r{n % args.lines},daily,t{n}" for n in range(trips))],
        "stop_times.txt": stop_times(args.lines, trips),
    }
    with zipfile.ZipFile(args.feed, "w", zipfile.ZIP_DEFLATED) as feed:
        for name, rows in tables.items():
            feed.writestr(name, "\n".join(rows) + "\n")


if __name__ == "__main__":
    main()
