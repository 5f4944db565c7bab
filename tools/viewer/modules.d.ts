// The page's browser code, which the bundler and the test runner get from `bundleViewer`.
declare module "virtual:viewer" {
  const script: string;
  export default script;
}

declare module "*.css" {
  const text: string;
  export default text;
}
