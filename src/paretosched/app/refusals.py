"""A request that is not carried out."""

from paretosched.model.errors import InputError


class Refusal(InputError):
    """Any route may raise this. The reply has this HTTP status, and the body ``{"error": message}``.

    A plain `InputError` gets the same reply with status 422, and a `DiskError` with 507.
    """

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status
