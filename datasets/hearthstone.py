#!/usr/bin/env python3
"""Turns the AAIA'18 Hearthstone games into winner-to-loser edges, and its decks into heroes."""

import argparse
import csv
import json
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

WINNERS = {"PLAYER_0 WON": 0, "PLAYER_1 WON": 1}


def rows_of(path: Path) -> Iterator[tuple[int, list[str]]]:
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    separator = max("\t;,", key=lines[0].count) if lines else ","
    for number, row in enumerate(csv.reader(lines, delimiter=separator), 1):
        if row:
            yield number, row


def count_wins(path: Path) -> Counter[tuple[str, str]]:
    """A game's row is: id, bot, deck, bot, deck, result."""
    wins: Counter[tuple[str, str]] = Counter()
    for number, row in rows_of(path):
        if len(row) == 6 and row[5] in WINNERS:
            decks, winner = (row[2], row[4]), WINNERS[row[5]]
            wins[decks[winner], decks[1 - winner]] += 1
        elif number > 1 or len(row) != 6:  # the first row may be a header
            raise ValueError(f"{path}:{number}: expected six fields ending in 'PLAYER_0|1 WON'")
    if not wins:
        raise ValueError(f"{path}: there is no game")
    return wins


def read_heroes(path: Path) -> dict[str, str]:
    """From the challenge's JSON lines, or from a table whose last columns are deck and hero."""
    if path.suffix != ".json":
        return {row[-2]: row[-1] for _, row in rows_of(path) if len(row) > 1}
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    decks = (json.loads(line) for line in lines if line.strip())
    return {deck["deckName"][0]: deck["hero"][0] for deck in decks}


def write_table(path: Path, header: list[str], rows: list[tuple[object, ...]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as out:
        csv.writer(out, delimiter="\t", lineterminator="\n").writerows([header, *rows])


def convert(games: Path, decks: Path, folder: Path) -> None:
    wins, heroes = count_wins(games), read_heroes(decks)
    played = sorted({deck for pair in wins for deck in pair})
    for deck in played:
        if deck not in heroes:
            raise ValueError(f"{decks}: there is no hero for {deck}")
    folder.mkdir(parents=True, exist_ok=True)
    edges: list[tuple[object, ...]] = [(*pair, wins[pair]) for pair in sorted(wins)]
    write_table(folder / "hearthstone-wins.tsv", ["winner", "loser", "weight"], edges)
    write_table(
        folder / "hearthstone-heroes.tsv", ["vertex", "group"], [(d, heroes[d]) for d in played]
    )
    print(f"{wins.total():,} games between {len(played)} decks (the paper has 299,680 and 400)")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("games", type=Path, help="training_games.csv")
    parser.add_argument("decks", type=Path, help="trainingDecks.json, or a table of deck and hero")
    parser.add_argument("--into", type=Path, default=Path(__file__).resolve().parent / "data")
    arguments = parser.parse_args()
    try:
        convert(arguments.games, arguments.decks, arguments.into)
    except (OSError, ValueError) as error:
        print(error, file=sys.stderr)
        return 1
    except KeyError as key:
        print(f"{arguments.decks}: a deck has no {key}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
