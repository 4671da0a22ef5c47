export { HostLink, type LinkOptions } from './hostLink';
export { initialPortMux, initialRoutesState, type RoutesState } from './routesState';
