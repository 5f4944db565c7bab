/* The calls of RoBIOS 7 that Skein uses, and no others. Units are whole millimetres, degrees and milliseconds. */
#define PSD_FRONT 1
#define PSD_LEFT 2
#define PSD_RIGHT 3

int VWSetSpeed(int speed, int turn_rate);
int VWGetSpeed(int *speed, int *turn_rate);
int VWSetPosition(int x, int y, int phi);
int VWGetPosition(int *x, int *y, int *phi);
int PSDGet(int sensor);
int OSWait(int milliseconds);
int OSGetCount(void);
int RADIOInit(void);
int RADIORelease(void);
int RADIOGetID(void);
int RADIOSend(int id, char *text);
int RADIOReceive(int *id, char *text, int size);
int RADIOCheck(void);
int RADIOStatus(int ids[]);
