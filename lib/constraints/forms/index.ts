export { SameAs } from './same-as.js';
export { Upload, type UploadedFile } from './upload.js';
