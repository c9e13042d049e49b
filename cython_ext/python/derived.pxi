# What follows from characters, by the engine's rules, for results that Python made or changed.


def quad_of_chars(bytes corners not None):
    return corners_of(quad_around(<const Quad *><char *>corners, len(corners) // sizeof(Quad)))


def quad_of_lines(bytes corners not None):
    return corners_of(
        quad_around_lines(<const Quad *><char *>corners, len(corners) // sizeof(Quad))
    )


def confidence_of_chars(list confidences not None):
    cdef Call call = Call()
    return joint_confidence(doubles_from(call.arena, confidences), len(confidences))


def confidence_of_words(list words not None):
    cdef Call call = Call()
    cdef Line line = no_line()
    line.text = text_from(call.arena, "".join(["x" * len(word) + " " for word in words]))
    line.confidences = doubles_from(call.arena, [each for word in words for each in (*word, 0)])
    return confidence_of(&line).mean
