"""Starts an installed program's server in the present folder, and holds what it serves to the dashboard's sources.

Arguments: the program, and the folder of the sources.
"""
import json
import os
import pathlib
import subprocess
import sys
import urllib.request


def main(program: str, sources: pathlib.Path) -> None:
    command = [program, "serve", "--private", "--http", "127.0.0.1:0", "--store", "served.db"]
    environment = {name: value for name, value in os.environ.items() if name != "ACTORPORTFOLIO_TOKEN"}
    with subprocess.Popen(command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout is not None
        url, token = server.stdout.readline().split()[-1].split("#token=")
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        opener.addheaders = [("Authorization", f"Bearer {token}")]

        files = [file for file in sources.rglob("*.*") if file.name != "jsconfig.json"]
        for file in files:
            path = file.relative_to(sources).as_posix().removesuffix("index.html")
            assert opener.open(url + path).read() == file.read_bytes(), f"{file} is not what is served"
        assert json.load(opener.open(url + "api/v1/cluster"))["nodes"][0]["status"] == "up"
        assert "/api/v1/optimize" in json.load(opener.open(url + "openapi/v1.json"))["paths"]
    assert files and server.returncode == 0
    print(f"It serves the dashboard's {len(files)} files.")


if __name__ == "__main__":
    main(sys.argv[1], pathlib.Path(sys.argv[2]))
