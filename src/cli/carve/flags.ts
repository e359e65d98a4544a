export interface CarveFlags {
  output?: string;
  list?: boolean;
  png?: boolean;
  json?: boolean;
  dfxml?: string;
  html?: string;
  map?: string;
  only?: string[];
  maxLength?: number;
  maxPixels?: number;
  force?: boolean;
}
