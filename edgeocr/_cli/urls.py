"""Keep a URL's password out of what the commands print."""

import re

_SCHEME = r"[A-Za-z][\w+.-]+:[/\\]+"  # `Path` keeps one slash. A scheme of one letter is a drive.
_SECRET = re.compile(r"((?:pass\w*|pwd?|token|key|secret|auth\w*|sig\w*)=)[^&]*", re.IGNORECASE)


def without_secrets(url: str) -> str:
    """Cameras also take a password in the query or the path, and people leave it unescaped."""
    scheme = match[0] if (match := re.match(_SCHEME, url)) else ""
    authority, slash, path = url.removeprefix(scheme).partition("/")
    rest = _SECRET.sub(r"\1***", authority.rpartition("@")[2] + slash + path)
    return scheme + rest.rpartition("@")[2]


def with_urls_cleaned(message: str) -> str:
    """A URL ends at a space, but not at one in its password."""
    return re.sub(rf"{_SCHEME}(?:.*@)?\S*", lambda url: without_secrets(url[0]), message)
