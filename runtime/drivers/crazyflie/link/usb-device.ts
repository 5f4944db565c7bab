/** The part of WebUSB's `USBDevice` that a Crazyradio needs. */
export interface UsbDevice {
  readonly serialNumber?: string | null;
  /** Of its firmware: the digits of `bcdDevice`, so that 99.55 has the minor version 5. */
  readonly deviceVersionMajor: number;
  readonly deviceVersionMinor: number;
  open(): Promise<void>;
  selectConfiguration(configuration: number): Promise<void>;
  claimInterface(index: number): Promise<void>;
  controlTransferOut(setup: VendorRequest, data?: Uint8Array): Promise<{ status?: string }>;
  transferOut(endpoint: number, data: Uint8Array): Promise<{ status?: string }>;
  transferIn(endpoint: number, length: number): Promise<{ status?: string; data?: DataView }>;
  close(): Promise<void>;
}

export interface VendorRequest {
  requestType: "vendor";
  recipient: "device";
  request: number;
  value: number;
  index: number;
}
