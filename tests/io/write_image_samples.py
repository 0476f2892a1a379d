"""Writes one picture in many forms, and some arrays, into the working folder.

The picture has 4 x 3 pixels. That in column i and row j from the bottom is (i + 4j) / 15 of white.
"""

from pathlib import Path

import numpy as np
from PIL import Image

level = np.add.outer(4 * np.arange(3)[::-1], np.arange(4))
grey = Image.fromarray((17 * level).astype(np.uint8))
deep = Image.fromarray((4369 * level).astype(np.uint16))
for ending in ("png", "tif"):
    for mode in ("L", "P", "LA", "RGB", "RGBA"):
        grey.convert(mode).save(f"same-{mode}.{ending}")
    deep.save(f"same-16.{ending}")
    Image.fromarray(level > 5).save(f"mask.{ending}")
for compression in ("tiff_lzw", "tiff_adobe_deflate", "packbits"):
    grey.save(f"same-{compression}.TIFF", compression=compression, strip_size=8)
Image.fromarray((level / 15).astype(np.float32)).save("same-float.tif")
Image.frombytes("I;16B", (4, 3), (4369 * level).astype(">u2").tobytes()).save("same-big.tif")
grey.save("same.pgm")
deep.convert("I").save("same-16.pgm")
grey.convert("RGB").save("same.ppm")
with Path("same-text.pgm").open("w", newline="\r\n") as text:
    text.write("P2\n# a comment\n4 3 # another\n15\n")
    np.savetxt(text, level, fmt="%d")
with Path("same-windows.pgm").open("wb") as binary:
    binary.write(b"P5\r\n4 3\r\n15\r\n" + level.astype(np.uint8).tobytes())

Image.new("RGBA", (4, 3), (255, 0, 51, 102)).save("colour.png")
Image.fromarray((level - 700).astype(np.int32)).save("heights.tif")
Image.fromarray((level - 700).astype(np.float32)).save("gap.tif", tiffinfo={42113: "-700"})
grey.save("stack.tif", save_all=True, append_images=[grey])
grey.save("photo.png", "JPEG")

# Over [0, 2] x [0, 1], the nodes of this array hold 4x + 30y.
plane = np.add.outer(2 * np.arange(5.0), 10 * np.arange(4.0))
np.save("plane.npy", plane)
np.save("wind.npy", np.stack([3 * plane, -4 * plane], axis=-1))
np.save("levels.npy", level[::-1].T / 15)
