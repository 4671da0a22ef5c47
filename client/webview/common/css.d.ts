// The bundler gathers imported style sheets into the panel's one .css file.
declare module '*.css';
