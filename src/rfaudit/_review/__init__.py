"""`rfaudit review`: the audit as a page on this computer, where a reviewer settles each finding."""
