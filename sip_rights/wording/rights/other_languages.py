"""The commonest words that reserve rights or restrict access, in European languages other than German and English.

Each key is a pattern for lower-case text without accents (see `reservations.folded`). Its value is a stem for a quick
first test: a part of the wording that is also found in the lower-case text before its accents are removed.
"""

RESERVATIONS = {
    # French, Italian, Spanish, Portuguese, Romanian
    r"droits? (?:reserves|d.auteur)|sous droits?": "droit",
    r"diritti (?:sono )?riservati|diritt[oi] d.autore": "diritt",
    r"derechos (?:reservados|de autor)": "derechos",
    r"direitos (?:reservados|autorais|de autor)": "direitos",
    r"drepturile rezervate|dreptu\w* de autor": "dreptu",
    # Dutch and the Nordic languages
    r"rechten voorbehouden|auteursrecht(?!vrij)": "recht",
    r"upphovsratt": "upphovsr",
    r"(?:ophavs|opphavs)ret": "phavsret",
    r"rattigheter forbehall|rettighe[dt]er (?:forbeholde|reservert)": "ttighe",
    r"tekijanoikeu|oikeudet pidatetaan": "oikeu",
    # Polish, Czech, Slovak, Slovene, Croatian, Hungarian, Russian
    r"pra[vw]\w* autorsk|autorsk\w* (?:pra[vw]|zakon)": "autorsk",
    r"prawa zastrzezone": "zastrze",
    r"prava (?:vyhrazena|vyhradene)": "vyhra",
    r"avtorsk\w* pravic": "avtorsk",
    r"jogvedett|szerzoi jog|jog fenntartva": "jog",
    r"авторск\w* прав|права защищены": "прав",
}

RESTRICTIONS = {
    r"acces (?:restreint|reserve|limite|interdit|refuse)": "accè",
    r"accesso (?:riservato|limitato|ristretto|chiuso)|acceso (?:restringido|cerrado|limitado)": "acces",
    r"acesso (?:restrito|fechado|condicionado)": "acesso",
    r"consulta\w+ (?:uniquement|seulement|sur place|solo|en sala|in sede)|non consultab": "consulta",
    r"uniquement (?:sur place|dans les locaux|sur autorisation)": "uniquement",
    r"\bconfidenti?el|\bconfidencial": "confiden",
    r"non communicable": "communicable",
    r"beperkte? toegang|niet (?:\w+ )?toegankelijk|alleen (?:\w+ ){0,3}toegankelijk": "toegan",
    r"niet openbaar": "openbaar",
    r"dostep\w* (?:ograniczon|tylko|wyłacznie)|ograniczony dostep": "dost",
    r"omezeny pristup|pristup\w* (?:omezen|pouze|jen)": "stup",
    r"dostupn\w* (?:pouze|jen)\b": "stup",
    r"begransad (?:atkomst|tillgang)|begr[aeæ]+nset (?:adgang|tilgang)": "begr",
    r"kaytettavissa vain|luettavissa vain": " vain",
    r"korlatozott hozzaferes": "tozott",
}
