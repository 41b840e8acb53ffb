"""Every guess about a file's layout. A guess without good evidence is a refusal or a notice."""
