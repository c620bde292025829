"""static-model.py TOKENIZER_JSON SOURCE_FOLDER OUTPUT_FOLDER

A Model2Vec model of 16 million random weights, for timing only: BERT's vocabulary and the source's commonest words.
"""

import json
import re
import sys
from collections import Counter
from pathlib import Path

import numpy
from model2vec import StaticModel
from tokenizers import Tokenizer

TOKENS, DIMENSIONS = 62_500, 256

tokenizer_file, source, output = map(Path, sys.argv[1:])
description = json.loads(tokenizer_file.read_text()) | {"padding": None, "truncation": None}
vocabulary = description["model"]["vocab"]
words: Counter[str] = Counter()
for path in sorted(source.rglob("*.c")):
    words.update(re.findall("[a-z][a-z0-9]+", path.read_text(errors="replace").lower()))
for word, _ in words.most_common():
    if len(vocabulary) < TOKENS:
        vocabulary.setdefault(word, len(vocabulary))
vectors = numpy.random.default_rng(0).standard_normal((len(vocabulary), DIMENSIONS), dtype=numpy.float32)
StaticModel(vectors, Tokenizer.from_str(json.dumps(description)), normalize=True).save_pretrained(output)
