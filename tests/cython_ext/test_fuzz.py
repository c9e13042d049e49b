from fuzz import fuzz


def test_damage_is_refused_or_harmless():
    refused, used = fuzz(400)
    assert refused > 40
    assert used > 40
