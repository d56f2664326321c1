"""The tuned numbers of synthesis by co-occurrence, in the order of its steps. The paper gives none."""

# The source
DEFAULT_SIDE = 256  # Of a tile. The method is slow, and suits only fine grain.
WINDOW_SIDES = (256, 768)  # The least and the most of a source that is used: twice the tile, within these.
LEAST_VARIANCE = 0.02  # A principal channel with a smaller share of the first one's is dropped, for speed.
PIXELS_A_LEVEL = 40  # Levels are split down to this, or the commonest would spread into flat patches.

# Copies of the source
MOST_COPIED = 0.5  # A draft loses if one copied patch covers this share of a tile.
KEPT = 0.3  # Larger patches are broken up on the way, which leaves them room to grow again.

# Matching neighbourhoods
SAME_LEVEL = 8  # Random pixels of a point's own level that the 3 x 3 match tries, in place of a full search.
POOL = 1024  # Random places that a pass of the 5 x 5 match tries, likewise.
JUMP_COST = 1.5  # On the error of a place that continues no neighbour. Larger patches keep shapes whole.
TONE_POWER, PART_POWER = 0.5, 0.3  # How fast the error grows as a tone, or a part of the source, is overused.

# Drafts
MOST_DRAFTS = 4  # Each takes as long as the first.
DRAFT_PIXELS = 1 << 20  # In all drafts. A large tile needs only one, as a long border's flaws even out.
GOOD_ENOUGH = 1.3  # Drafting ends when no line stands out by more than this factor.
LINE_NOISE = 1e-4  # Added to the steps that are compared, so that a flat tile has no lines.
BORDER_ROWS = 5  # On each side of a border, with which its step is compared.

# Matching tones
MOST_TINT = 8  # Levels by which a channel may move apart from the others. More would make new colours.
RARE = 4  # Pixels. A level with so few is filled from any distance, or it would be missing.
MOST_STEP = 4  # Levels by which one tile's inside may leave the set's curve. More would show at the band.
LOW_RATE = 0.5  # Below this restoration rate, matching raises the contrast enough to warn of it.
