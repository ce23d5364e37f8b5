"""What a column's heading says that it holds."""

import re

from autograder.intake.names import GROUP_WORDS, words

# Headings without case, accents, spaces or punctuation. The kinds of id are in order of preference.
_PEOPLE = {
    "number": r"(student|sisuser|orgdefined|university|campus)(id|number|no|nr)|idnumber"
    r"|matri[ck]\w*|sid|numero(d?etudiant|didentification|deid)|idnummer",
    "id": r"(user|canvas|canvasuser)?id|number",
    "login": r"user(name)?|(sis)?login(id|name)?|netid|uid|benutzername|anmeldename|identifiant",
    "participant": r"identifier",
    "email": r"(student)?e?mail(address|adresse)?|courriel|adressedecourriel|correo\w*",
    "first": r"(first|given|fore)names?|first|vorname|prenom|nombre|jmeno",
    "last": r"(last|family|sur)name|last|nachname|nom(defamille)?|apellidos?|prijmeni",
    "name": r"(full|student|display|sortable)?name|student|vollstandigername|nomcomplet"
    r"|nom(br)?ecompleto|volledigenaam|celynazev|celejmeno|imieinazwisko",
    "group": rf"(project|lab|homework)?({GROUP_WORDS}|pair)(n?name|number|no|nr)?",
}
_WORKSHEET = {
    "status": r"status|statut|estado|estatus|stato|stav|статус",
    "grade": r"grade|bewertung|note|calificacion|valutazione|voto|nota|cijfer|znamka|ocena|betyg"
    r"|оценка",
    "most": r"maximumgrade|bestwertung|notemaximale|calificacionmaxima|(voto|valutazione)massim[oa]"
    r"|notamaxima|maximumcijfer|maximalniznamka|maksymalnaocena|максимальнаяоценка",
    "scale": r"scale|skala|bareme|echelle|escala|scala|schaal|шкала",
    "submitted": r"lastmodifiedsubmission|zuletztgeandertabgabe|dernieremodificationtravailremis"
    r"|ultimamodifica\w*(entrega|envio|consegna)",
    "graded": r"lastmodifiedgrade|zuletztgeandertbewertung|dernieremodificationnote"
    r"|ultimamodifica\w*(calificacion|nota|valutazione)",
}


def columns_by_kind(row: list[str], *, worksheet: bool = False) -> dict[str, list[int]]:
    """The places of the known headings, which in a Moodle worksheet are a few more."""
    kinds = _PEOPLE | _WORKSHEET if worksheet else _PEOPLE
    columns: dict[str, list[int]] = {}
    for at, cell in enumerate(row):
        heading = "".join(words(cell))
        if kind := next((k for k, known in kinds.items() if re.fullmatch(known, heading)), ""):
            columns.setdefault(kind, []).append(at)
    return columns
