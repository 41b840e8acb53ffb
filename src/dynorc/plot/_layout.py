from dynorc.drawing.layout import layout as layout
