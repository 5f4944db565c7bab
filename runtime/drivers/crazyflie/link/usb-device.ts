/** The part of WebUSB's `USBDevice` that a Crazyradio needs. */
export interface UsbDevice {
  readonly serialNumber?: string | null;
  /** Of its firmware: `bcdDevice` in parts, so that 99.55 is 0x99, 5 and 5. */
  readonly deviceVersionMajor: number;
  readonly deviceVersionMinor: number;
  readonly deviceVersionSubminor: number;
  open(): Promise<void>;
  selectConfiguration(configuration: number): Promise<void>;
  claimInterface(index: number): Promise<void>;
  releaseInterface(index: number): Promise<void>;
  controlTransferOut(setup: VendorRequest, data?: Uint8Array): Promise<{ status?: string }>;
  transferOut(endpoint: number, data: Uint8Array): Promise<{ status?: string }>;
  /** The timeout, in milliseconds, is the `usb` package's own. By default it is a second. */
  transferIn(
    endpoint: number,
    length: number,
    timeout?: number,
  ): Promise<{ status?: string; data?: DataView }>;
  close(): Promise<void>;
}

export interface VendorRequest {
  requestType: "vendor";
  recipient: "device";
  request: number;
  value: number;
  index: number;
}
