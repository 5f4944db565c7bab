/* ---- HMAC-SHA-256 (FIPS 180-4 and RFC 2104), so that the agent needs no library but RoBIOS. */

#define LONGEST 4352 /* bytes that are hashed at once: a key file's, and its padding */

static uint32_t rotate(uint32_t word, int bits) { return word >> bits | word << (32 - bits); }
static uint32_t fraction_of(double root) { return (uint32_t)((root - floor(root)) * 4294967296.0); }

static void sha256(const void *message, size_t length, unsigned char digest[32]) {
  /* The standard's constants are the fractions of the square and cube roots of the first primes. */
  static uint32_t initial[8], rounds[64];
  for (int count = rounds[0] ? 64 : 0, number = 2; count < 64; number++) {
    int divisor = 2;
    while (number % divisor != 0) divisor++;
    if (divisor < number) continue;
    if (count < 8) initial[count] = fraction_of(sqrt(number));
    rounds[count++] = fraction_of(cbrt(number));
  }

  unsigned char padded[LONGEST] = {0};
  size_t size = (length + 72) / 64 * 64;
  memcpy(padded, message, length);
  padded[length] = 0x80;
  for (int at = 0; at < 4; at++) padded[size - 1 - at] = (unsigned char)(8 * length >> 8 * at);

  uint32_t state[8], words[64], v[8];
  memcpy(state, initial, sizeof state);
  for (const unsigned char *block = padded; block < padded + size; block += 64) {
    memcpy(v, state, sizeof v);
    for (int at = 0; at < 64; at++) {
      if (at < 16) {
        const unsigned char *bytes = block + 4 * at;
        words[at] = (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
      } else {
        uint32_t far = words[at - 15], near = words[at - 2];
        words[at] = words[at - 16] + (rotate(far, 7) ^ rotate(far, 18) ^ far >> 3) + words[at - 7] +
                    (rotate(near, 17) ^ rotate(near, 19) ^ near >> 10);
      }
      uint32_t first = v[7] + (rotate(v[4], 6) ^ rotate(v[4], 11) ^ rotate(v[4], 25)) + ((v[4] & v[5]) ^ (~v[4] & v[6])) +
                       rounds[at] + words[at];
      uint32_t second = (rotate(v[0], 2) ^ rotate(v[0], 13) ^ rotate(v[0], 22)) + ((v[0] & v[1]) ^ (v[0] & v[2]) ^ (v[1] & v[2]));
      memmove(v + 1, v, 7 * sizeof *v);
      v[4] += first;
      v[0] = first + second;
    }
    for (int at = 0; at < 8; at++) state[at] += v[at];
  }
  for (int at = 0; at < 32; at++) digest[at] = (unsigned char)(state[at / 4] >> (24 - 8 * (at % 4)));
}

#define SIGNATURE 32 /* hexadecimal digits */
#define LONGEST_MESSAGE 256

static void sign(const unsigned char key[32], const char *text, size_t length, char signature[SIGNATURE + 1]) {
  unsigned char block[64 + LONGEST_MESSAGE], digest[32];
  for (int at = 0; at < 64; at++) block[at] = (at < 32 ? key[at] : 0) ^ 0x36;
  memcpy(block + 64, text, length);
  sha256(block, 64 + length, digest);
  for (int at = 0; at < 64; at++) block[at] ^= 0x36 ^ 0x5c;
  memcpy(block + 64, digest, sizeof digest);
  sha256(block, 64 + sizeof digest, digest);
  for (int at = 0; at < SIGNATURE / 2; at++) snprintf(signature + 2 * at, 3, "%02x", digest[at]);
}

/* It takes as long wherever the signature is wrong. */
static int is_signed(const unsigned char key[32], const char *message, size_t length) {
  char due[SIGNATURE + 1], differs = 0;
  if (length <= SIGNATURE + 1) return 0;
  sign(key, message, length - SIGNATURE - 1, due);
  for (int at = 0; at < SIGNATURE; at++) differs |= due[at] ^ message[length - SIGNATURE + at];
  return !differs;
}
