from z3 import *

key = [BitVec(f"key{i}", 8) for i in range(4)]
word = Concat(*key)
s = Solver()
s.add([And(UGE(byte, ord("a")), ULE(byte, ord("z"))) for byte in key])
s.add(RotateLeft(word, 7) ^ 0x5A5A5A5A == 0xEAE06E6C, Extract(7, 0, word) - key[1] == 7)
print(s.check(), bytes(s.model()[byte].as_long() for byte in key))
print(s.model().eval(SignExt(8, -key[0])).as_signed_long(), s.model().eval(BV2Int(key[0]) % 10))
