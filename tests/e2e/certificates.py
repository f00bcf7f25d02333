"""Self-signed certificates for a daemon on 127.0.0.1."""

import re
import ssl
import subprocess


def make_certificate(folder, name):
    certificate, key = folder / f"{name}.crt", folder / f"{name}.key"
    subprocess.run(
        ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
         "-nodes", "-subj", f"/CN={name}", "-addext", "subjectAltName=IP:127.0.0.1",
         "-out", certificate, "-keyout", key], check=True, capture_output=True)
    return certificate, key


def backdate(certificate):
    """Moves both of its dates to 2020. The signature no longer fits, which a server never sees."""
    encoded = ssl.PEM_cert_to_DER_cert(certificate.read_text())
    expired = re.sub(rb"\x17\r\d{12}Z", b"\x17\r200101000000Z", encoded)
    certificate.write_text(ssl.DER_cert_to_PEM_cert(expired))
