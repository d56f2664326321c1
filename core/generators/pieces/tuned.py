"""Every tuned number of laying whole pieces, in the order of its steps. All are empirical.

A *width* is that of a typical piece, and a *misfit* about the logarithm of how far a piece is stretched.
"""

import math

# The pieces' shapes
IN_LINE, IN_LINE_NOISE = 0.25, 0.9  # The `squareness` of aligned rectangles, plus this over root count.
LEVEL_NOISE = 0.02  # Radians. Courses that slant by less are level, which spares resampling.
OBLONG = 1.3  # Length over width, from which a piece lies or stands.
OWN_ANGLE = 1.8  # The same, from which it shows its own slant, whatever that of the others.
LEAST_RIM, MOST_RIM = 0.15, 0.3  # In widths: the rim of a piece that is never stretched.
RIM_JOINTS = 1.6  # Between those it is so many joint widths, to hold the joint and the worn edge.
SMALL_AREA, LARGE_AREA = 3000, 8000  # Pixels, from which an outline gets 64 radii, and 128 if it is uneven.
MOST_SLIVERS = 0.15  # An outline is not refined if that would change its area by a larger share.
CROSSING = 0.6  # The probability of a joint, on both sides of an outline, that marks a crossing of two.

# The exemplar
LEVEL = math.radians(15)  # Courses that slant by less were meant to be level.
SURE_JOINT, SURE_FACE = 0.7, 0.1  # Probabilities of a joint.
FLAW_FACTOR = 2.5  # A piece with so many times the median flaw was more likely found wrongly than made so.
NOTCH, CROSSED, HOLLOW = 0.1, 0.02, 0.06  # Added to that for each flaw, since the median may be 0.
DESIGN_CONTRAST = 0.12  # Tones whose logarithms spread less make no pattern that would show.
DESIGN_PIECES = 16  # Fewer may repeat their tones by accident.
DESIGN_CORRELATION = 0.85  # Of the tones with themselves a piece or more away, as on a chequered floor.
TEMPLATE = 24  # Samples along a side of the mean piece, by which flips are judged.
FLIP_NOISE = 1.5  # The mean piece may differ from its flip by so many times its sampling variance,
LOPSIDED = 0.3  # and by this many standard deviations of the map. More is a shadow or a motif.

# Whole periods of a photo's pattern
PERIOD_CORRELATION = 0.6  # Of the joints with themselves, at a period.
PERIOD_RIVALS = 0.2  # Peaks this far below the best are tried too, as a longer period repeats less.
LEAST_OVERLAP = 0.15  # The share of the picture that a correlation must rest on.
SHORTEST_PERIOD = 1.5  # In widths. A shorter shift only slides a joint along itself.
PERIOD_SLANT = 0.15  # How far a period may lean from the picture's axes, as a share of its length.
ASKEW, ASKEW_COST = 0.03, 60  # Radians by which periods may miss a right angle, and their cost in log area.
PERIODS_TRIED = 6  # The best few, since packing one is slow.
FREE_SHARE = 0.8  # A piece takes its place in the period if this share of that is still free.
LEAST_MATCHES = 8  # Pieces that must find their like in their place. A few planks may do so by accident.
LEAST_MATCH = 0.85  # The overlap that makes a match. It is more for long pieces, whose ends count for little.
MOST_GAPS = 0.04  # The share of a period that may stay empty.
MOST_SWELLING = 1.2  # How far a piece may grow in area to fill those gaps.

# The places
ONE_SIZE = 0.07  # Pieces whose sides deviate less from the median may lie in a regular bond.
STACKED, RUNNING = 0.7, -0.6  # The mean cosine of the shift between courses, past which it is such a bond.
UPRIGHT = 0.7  # The share of standing pieces from which a new bond stands too.
LIKE_HEIGHT = 0.12  # The misfit in height of the pieces whose lengths a course may draw on.
COURSE_TRIES = 60  # Random courses, of which that with the head joints furthest from its neighbours' is kept.
SITE_TRIES = 30  # The same for the place of each stone of crazy paving.
PATCH_OF_SOUND, PATCH_OF_FLAWED = 1.4, 2.2  # Times the largest area, or the usual: a patch, and no piece.

# Dealing faces to places
GOOD_FIT, WORST_FIT = 0.2, 0.55  # A place takes all faces up to the first, and up to the second if it must.
NEAR_BEST = 0.1  # It always takes those this close to its best.
LENGTH_COST, GRAIN_RELIEF = 0.8, 0.5  # Of a misfit in length, less this for wood, which may be drawn out.
BEND_COST = 1.5  # Of the distance between two outlines.
GRAIN_SLACK = 0.7  # A face's grain may differ by this from that of the piece which lay there.
DESIGN_SLACK = 0.7  # And its colour by so many standard deviations, where the colours make a pattern.
TIPPING_COST = 0.5  # Stone lies on its bed, so standing a piece up is a misfit.
FLAW_COST = 0.6  # Over `WORST_FIT`, so that a flawed piece is the last resort.
TWIN_COST, MISFIT_COST = 0.5, 3  # Against a face's uses: each use of it beside the place, and its misfit.
FACE_JITTER, FLIP_JITTER = 0.3, 0.1  # Random costs, which let the seed decide between near equals.
REPEAT_COST = 0.15  # Of a flip that a place already has of that face.
WANTED_VARIANCE = 0.8  # The share of the source's variance in tone that each place's faces are brought up to.
MOST_CORRECTION, MOST_TINT = 0.3, 0.7  # Logarithms of the gains for that, and for Tone Variation.

# Painting the faces
MOST_DOUBLED = 3000**2  # Pixels. A larger source is read at its nearest pixel, which saves gigabytes.
SLACK = 0.3  # How far a face's outline may miss that of its place, in joint widths.
RIGID_RIM = 0.8  # Outside this share of its radius, a face is moved and not scaled.
SHARED_JOINT = 0.35  # In joint widths from an outline: where all tiles blend to the same pixels.
WIDEST_JOINT, JOINT_EASING = 0.3, 0.25  # In widths: half the widest joint, and the face that makes room.

MANY_PIECES = 80
"""So many pieces do not lie from light to dark by chance, so a slow change of their tone is light."""

LIGHT_ON_FACES = (0.2, 0.85)
"""The share of a fitted light that must show within the faces for it to be removed: at all, and fully."""
