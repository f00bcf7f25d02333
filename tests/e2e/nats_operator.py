"""A NATS operator, an account with JetStream, and a user of it, made afresh with openssl."""

import base64
import binascii
import json
import os
import subprocess

OPERATOR, ACCOUNT, USER, SEED = 14 << 3, 0, 20 << 3, 18 << 3  # the first letters O, A, U and S
PKCS8_ED25519 = bytes.fromhex("302e020100300506032b657004220420")


def spell_key(data):
    checksum = binascii.crc_hqx(data, 0).to_bytes(2, "little")
    return base64.b32encode(data + checksum).decode().rstrip("=")


def spell_part(data):
    return base64.urlsafe_b64encode(data).decode().rstrip("=")


def openssl(*arguments):
    return subprocess.run(["openssl", *arguments], check=True, capture_output=True).stdout


class Key:
    def __init__(self, folder, kind):
        secret = os.urandom(32)
        self.path = folder / (secret.hex() + ".der")
        self.path.write_bytes(PKCS8_ED25519 + secret)
        public = openssl("pkey", "-inform", "DER", "-in", self.path, "-pubout", "-outform", "DER")
        self.public = spell_key(bytes([kind]) + public[-32:])
        self.seed = spell_key(bytes([SEED | kind >> 5, (kind & 31) << 3]) + secret)

    def vouch_for(self, subject, **claims):
        """Returns a JWT."""
        parts = ({"typ": "JWT", "alg": "ed25519-nkey"},
                 {"iss": self.public, "sub": subject.public, "nats": claims | {"version": 2}})
        signed = self.path.with_suffix(".txt")
        signed.write_text(".".join(spell_part(json.dumps(part).encode()) for part in parts))
        signature = openssl("pkeyutl", "-sign", "-rawin", "-keyform", "DER", "-inkey", self.path,
                            "-in", signed)
        return f"{signed.read_text()}.{spell_part(signature)}"


def make_operator(folder):
    """Returns a server's configuration, and the text of the user's .creds file."""
    operator, system, account, user = (Key(folder, kind)
                                       for kind in (OPERATOR, ACCOUNT, ACCOUNT, USER))
    unlimited = dict.fromkeys(["subs", "data", "payload"], -1)
    limits = unlimited | dict.fromkeys(["conn", "disk_storage", "streams", "consumer"], -1)
    config = f"""
        operator: "{operator.vouch_for(operator, type="operator")}"
        system_account: "{system.public}"
        resolver: MEMORY
        resolver_preload {{
            {system.public}: "{operator.vouch_for(system, type="account")}"
            {account.public}: "{operator.vouch_for(account, type="account", limits=limits)}"
        }}
    """
    sections = {"NATS USER JWT": account.vouch_for(user, type="user", **unlimited),
                "USER NKEY SEED": user.seed}
    return config, "\n".join(f"-----BEGIN {name}-----\n{text}\n------END {name}------\n"
                             for name, text in sections.items())
