// The core reads no files, so the bundler and the test runner inline these as text.
declare module "*.mission" {
  const text: string;
  export default text;
}

declare module "*.md" {
  const text: string;
  export default text;
}

declare module "*.c" {
  const text: string;
  export default text;
}
