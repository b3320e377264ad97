"""Office files that are the same bytes on every build."""

import io
import zipfile


def with_fixed_times(archive: bytes) -> bytes:
    """The zip archive with every member dated 1980 and no mark of the system that wrote it."""
    fixed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(archive)) as source, zipfile.ZipFile(fixed, "w") as target:
        for name in source.namelist():
            member = zipfile.ZipInfo(name)
            member.create_system = 0
            target.writestr(member, source.read(name), zipfile.ZIP_DEFLATED)
    return fixed.getvalue()
