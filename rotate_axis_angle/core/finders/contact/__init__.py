"""The angle at which a rotating mesh first touches a fixed one. Start reading at `search`.

Everything here works in a space whose Z is the axis. The method is explained in
docs/contributing/contact.md.
"""
