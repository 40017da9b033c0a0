"""What each step away from the plain meaning of a text costs. The cheapest reading is taken."""

# These only rank readings that are all sound.
CLUE = 0.1  # so that one long name beats a short one and a town
OUT_OF_ORDER = 0.2  # a town before its street
ACROSS_A_COMMA = 1
NEAR = 1  # a postcode or a street that only distance speaks for

# Each of these is a guess, and comes with a warning.
POSTAL_TOWN = 0.6  # known from addresses alone, where slips are common
OTHER_DISTRICT = OTHER_POSTCODE = 4
SHORT_NAME = 5
SIMILAR_NUMBER = 6
KIND_ONLY = 7
NO_SUCH_NUMBER = 10
NO_SUCH_POSTCODE = 11
OTHER_TOWN = 12
PART_IGNORED = 20

# A reading that costs this much is only ever suggested.
SUGGESTION = 100
SLIP = SUGGESTION
PART_OF_A_NAME = SUGGESTION + 20
ELSEWHERE = SUGGESTION + 40
