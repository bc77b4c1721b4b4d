"""The product on whole labelled reports and small cases. fixtures/README.md describes both."""
