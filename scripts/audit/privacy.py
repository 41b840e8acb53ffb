"""Keep the names of users, hosts and their folders out of what is committed."""

import getpass
import re
import socket
from pathlib import Path

from scripts.audit.chain import AuditError


def check_nothing_private(files: dict[str, bytes]) -> None:
    # A bare user or host name may be an ordinary word, so each is sought as it would leak.
    user, host = getpass.getuser(), socket.gethostname()
    folders = [f"{folder}/" for folder in (Path.cwd(), Path.home()) if folder.name]
    literal = [re.escape(text) for text in (*folders, f"{user}@{host}") if len(text) > 5]
    private = re.compile("|".join([*literal, r"(?<![\w./])/(?:home|Users|tmp)/\w"]).encode())
    for path, content in files.items():
        if found := private.search(content):
            raise AuditError(f"{path} would publish a private name or path: {found[0].decode()}")
