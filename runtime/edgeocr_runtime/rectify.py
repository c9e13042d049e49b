import cv2, numpy as np
STRIP_HEIGHT = 32
COLUMN_WIDTH = 4
STRIP_MARGIN = 4
NEUTRAL = 128
def normalize(p):
    m,s=cv2.meanStdDev(p); g=40/(s[0,0]+2)
    return np.clip((p-np.float32(m[0,0]))*np.float32(g)+128.5,0,255).astype(np.uint8)
