"""The results of the algebra as documents, to print or to typeset."""
