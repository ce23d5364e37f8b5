"""Python in a web browser (Pyodide), which has no threads, timers or sockets."""

import sys

IN_BROWSER: bool = sys.platform == "emscripten"


def download(url: str, seconds: float = 0) -> bytes:
    """The file at `url`, waiting `seconds` at most, or for ever. The OSError says why not."""
    from js import XMLHttpRequest
    from pyodide.ffi import JsException

    request = XMLHttpRequest.new()
    try:
        request.open("GET", url, False)  # Allowed in a worker, which is where the kernel runs.
        request.responseType, request.timeout = "arraybuffer", 1000 * seconds
        request.send()
    except JsException:
        raise OSError("there is no network, or the server cannot be reached") from None
    if request.status != 200:
        raise OSError(f"the server answered {request.status}")
    return bytes(request.response.to_bytes())
