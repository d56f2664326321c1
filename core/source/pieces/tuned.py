"""The tuned numbers of the piece finder, in the order of its steps. All are empirical.

A *width* is that of a typical piece. Pixels are those of the feature channels, and not of the source.
"""

# Sizes
LEAST_SOURCE_SIDE = 48  # Pixels of the source. A smaller one cannot show enough pieces.
LEAST_PIECES = 4  # Whole ones. With fewer there is nothing to shuffle.
SEARCH_SIDE = 512  # The search has this many pixels squared, which bounds its time.
TRACING_SIDE = 1024  # Outlines are traced at this, since their errors show in the tiles.
TRIAL_SIDE = 272  # Cues are ranked on a window this large, as there are many to try.
LEAST_COURSE = 6  # Pixels of a course that the artist has counted: room for a face and a joint.
LEAST_MASK_CONTRAST = 0.05  # A joint mask with less is taken to be blank.

# Feature channels and cues
FLAT = 0.002  # A channel with a smaller standard deviation holds only rounding, and is dropped.
DARK = 0.03  # Added to the light that the colour is divided by, so that shadows do not amplify noise.
HUE_FLOOR = 0.1  # Added to the brightness that hues are divided by, for the same reason.
LIGHT_RADII = 8  # The light is blurred over the side divided by this, so that pieces keep their tones.
CUE_PERCENTILES = (35, 96)  # A cue's 0 and 1: most pixels lie on faces, and a few percent in joints.
CUE_GAIN = 1.5  # Before tanh, so that one very deep joint cannot outweigh the faint ones.
WIDEST_JOINT = 8  # Half its width in pixels. The top-hat takes wider grooves for faces.
JOINT_RUN = 3  # Pixels each way along which a cue is averaged: joints run on, and specks do not.
HAIRLINE_RUN = 6  # The same for joints of one pixel, which are fainter.
FEATURE_RADII = 5  # The learner's filters reach a width divided by this: past a joint, but not a face.

# Merging watershed basins
LEAST_AREA = 24  # Pixels. Smaller basins join a neighbour first, which keeps the tree small.
MINOR_GAIN = 0.18  # A region that gains less than this share of its area is still the same piece.
THINNEST = 5.0  # Pixels. A thinner region is more likely a joint than a piece.
THINNEST_SHARE = 0.3  # The same in widths, once the width is known.
THIN_ONSET = 0.75  # Merit rises from 0 at this multiple of the thinnest, to 1 at one more.
SPECK = 30  # Pixels. Any noise encloses regions of a few times this area.
LARGEST_SHARE = 0.2  # Of the picture. A larger region is a patch of many pieces.
CONTRAST_FLOOR = 0.15  # Added to a border's strength, so that a faint one round a flat area counts little.
FULL_CONTRAST = 0.7  # The contrast of border and inside that earns all the merit.
LEAST_FULLNESS, FULLNESS_RANGE = 0.78, 0.16  # Merit rises over this range: two merged bricks are notched.
LONGEST = 16  # Length over width, from which merit falls, to 0 at twice that: such a region is a course.

# Scores, which are a pixel's mean merit, from 0 to 1
SQUARE_EDGES = 0.22  # The `squareness` from which edges count as lying at right angles.
PROMISING = {True: 0.36, False: 0.47}  # Before learning, by square edges: heaps of pebbles have outlines too.
ACCEPTED = 0.42  # After learning. Below it, no pieces are reported.
SURE = 0.62  # Above it, planks without joints are no longer looked for.
PERFECT = 0.9  # No further cue or round could add much.

# Learning the joints
MIXED_CUES = 3  # The mean of the best few is tried too, as one cue may show only the bed joints.
ROUNDS = 5  # At most, of learning and segmenting by turns.
LEAST_PROGRESS = 0.01  # A round that adds less to the score is the last.
LEARNING_HARM = 0.1  # A score that falls by more is dropped: learning thickens small pieces' joints.
TRUST_POWER = 3  # Regions teach by their merit to this power, so that doubtful ones hardly count.
FACE_MARGINS = 7  # Examples of faces lie a width divided by this from an outline, clear of its joint.
SAMPLES = 4000  # Pixels of joints, and as many of faces.
HIDDEN_UNITS = 12  # Of the perceptron. It is run on every pixel, so it is small.
STEPS, BATCHES = 120, 8  # Of Adam: 15 passes over the samples.
LEARNING_RATE = 0.03  # At the first step. It falls to 0 at the last.
FIRST_MOMENT, SECOND_MOMENT = 0.15, 0.02  # One less Adam's betas. They are short, as the run is.
WEIGHT_DECAY = 0.004  # Keeps it from learning the errors of the outlines that it is taught by.
JOINT_PRIOR = 0.3  # Taken off half the logit: joints are half the samples, but far less of the picture.

# Tidying regions. Thresholds are probabilities of a joint.
DOUBTFUL_MERIT = 0.35  # Two regions below this are fragments, and merge more readily.
FRAGMENT_JOINT, PIECE_JOINT = 0.5, 0.3  # A weaker border is no joint: between fragments, and otherwise.
ROUGH_CORE = 0.55  # Pixels below this are the cores from which regions are grown again.
LEAST_CORE = 0.07  # In widths squared. A smaller core lies within a joint.
CORE_PART = 0.25  # A part of a core that is smaller, against its largest, is dropped.
MENDING_ROUNDS = 4  # Each joins a split stone to one more of its parts.
CRACK = 0.62  # A border weaker than this share of the median is a crack, unless the shapes say otherwise.
ROUNDING_WEIGHT = 4  # What a gain in fullness counts against the border's strength.
ROUNDING_RANGE = (-0.1, 0.12)  # Limits that gain, so that shape alone cannot overrule a strong joint.
ROUND_ENOUGH = 0.99  # Parts that are fuller are counted as this full.
MENDED_FULLNESS = 0.85  # A union must be this convex.
MENDED_AREA = 1.3  # And at most so many times as large as the largest pieces.

# Tracing outlines
JOINT_MARGINS = 6  # A width divided by this is surely past a joint.
COARSE_GAIN = 1.5  # The search's probability is raised by this, so that it only vetoes the finer one.
FINE_CORE = 0.4  # As `ROUGH_CORE`, for the last growing.
LOST_CORE = 0.15  # A piece whose core is a smaller share of it keeps its rough outline.
SPUR_LENGTHS = 5  # Spurs up to a width divided by this are cut off.
ENDLESS = 0.95  # A piece that spans this share of the picture has no ends, and is not whole.
MORTAR_REACH = 0.75  # In joint widths. Mortar that is further from every face belongs to no piece.

# Straight courses, and planks with no joint to see
BED_RUN = 8  # Pixels each way that are averaged along a course, so that grain does not count as a joint.
SLACK = 0.15  # How far a joint may lie from where even spacing would put it, as a share of that spacing.
SLACK_COST = 0.5  # What an edge loses at that distance, so that the nearer of two wins.
SURE_JOINT = 0.6  # The probability from which a course is cut at a head joint.
PLANK_END = 4.0  # How many times a course's usual step the end of a plank is.
GRAIN = 1.6  # Steps across planks must be so many times those along them.
NARROWEST_PLANK = 14  # Pixels. Narrower lines are grain.
FEWEST_PLANKS, MOST_PLANKS = 5, 40  # Across the picture. Fewer edges could be evenly spaced by accident.
MOST_SURPRISE = 4  # Caps one row's minus log rank, so that a single strong edge proves no comb.
LEAST_PROOF = 6  # Minus the logarithm of how often noise may give as good a comb: once in 400 times.
ENDS_IN_LINE = 3  # Pixels within which the ends in two courses line up.
MOST_IN_LINE = 0.4  # The share of courses whose ends may do so. More make a grid, and planks are staggered.
LEAST_WITH_ENDS = 0.8  # The share of courses that must have an end. Else they are stripes.
PLANK_ASPECT = 3  # Length over width, below which they are no planks.
