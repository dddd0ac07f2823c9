"""Taking one package through the steps, when it is delivered and when it is assessed again."""
