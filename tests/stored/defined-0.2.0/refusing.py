"""The faulty codec of finding.json."""


class Codec:
    def __init__(self, name):
        self.name = name

    def decode(self, received):
        return None
