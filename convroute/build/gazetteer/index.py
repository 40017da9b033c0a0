"""The sections that lead from a name, or from one word of it, to the features that bear it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain

import numpy as np

from convroute.build.arrays import Ints
from convroute.build.gazetteer.streets import identity, words_of
from convroute.places.gazetteer.keys import distinctive_words, key_hash, name_key, postcode_key


def index_sections(
    names: Sequence[tuple[str, ...]],
    first_street: int,
    postcodes: Collection[int],
    lat: Ints,
    of_kind: Mapping[str, list[int]],
) -> dict[str, Ints]:
    """`names` and `lat` are by feature. From `first_street` on, features are made of edges.

    Each list in `of_kind` is stored as a name that is its own key.
    """
    bearers: dict[str, list[int]] = defaultdict(list)
    for feature in np.argsort(lat, kind="stable").tolist():
        for name in names[feature]:
            bearers[name].append(feature)
    bearers.pop("", None)
    bearers.update(of_kind)
    # A street's own name is in its road's label already.
    stored = {*chain(*names[:first_street]), *(n for own in names[first_street:] for n in own[1:])}
    stored.update(of_kind)
    ordered = sorted(stored - {""}) + sorted(bearers.keys() - stored)
    number = {name: i for i, name in enumerate(ordered)}
    postcode_names = {names[feature][0] for feature in postcodes}

    hashes: list[int] = []
    hashed_names: list[int] = []
    names_of_word: dict[str, list[int]] = defaultdict(list)
    for i, name in enumerate(ordered):
        if name in of_kind:
            hashes.append(key_hash(name))
            hashed_names.append(i)
            continue
        *others, words = words_of(name)
        keys, distinctive = {identity(name)}, set(distinctive_words(words))
        for spelling in others:
            keys.add(name_key(spelling))
            distinctive.update(distinctive_words(spelling))
        if name in postcode_names:
            keys.add(postcode_key(words))
            distinctive.clear()
        hashes += map(key_hash, keys)
        hashed_names += [i] * len(keys)
        for word in distinctive:
            names_of_word[word].append(i)
    order = np.lexsort((hashed_names, hashes))
    vocabulary = sorted(names_of_word)
    return {
        "key_hash": np.array(hashes, np.int64)[order],
        "key_name": np.array(hashed_names, np.int64)[order],
        **text_sections("word", vocabulary),
        **list_sections("word", "name", [names_of_word[word] for word in vocabulary]),
        **text_sections("name", ordered[: len(stored - {""})]),
        **list_sections("name", "feature", [bearers[name] for name in ordered]),
        "feature_name": np.array([number[own[0]] for own in names[:first_street]]),
    }


def text_sections(owner: str, texts: Iterable[str]) -> dict[str, Ints]:
    encoded = [text.encode() for text in texts]
    return {
        f"{owner}_first_byte": np.cumsum([0, *map(len, encoded)]),
        f"{owner}_text": np.frombuffer(b"".join(encoded), np.uint8),
    }


def list_sections(owner: str, item: str, lists: Sequence[Sequence[int]]) -> dict[str, Ints]:
    return {
        f"{owner}_first_{item}": np.cumsum([0, *map(len, lists)]),
        f"{owner}_{item}": np.fromiter(chain.from_iterable(lists), np.int64),
    }
