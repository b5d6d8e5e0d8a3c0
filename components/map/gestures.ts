import cytoscape, { type Core, type CytoscapeOptions } from 'cytoscape';

interface Renderer {
  renderLoopStarted?: boolean;
}

/**
 * A Cytoscape that only pans, zooms and taps. Its renderer would ask for every frame for ever, even
 * with nothing to draw, and no option stops that. So it is told that its loop runs already.
 */
export function gesturesOnly(options: CytoscapeOptions): Core {
  const shared = (cytoscape('renderer', 'canvas') as { prototype: Renderer }).prototype;
  shared.renderLoopStarted = true;
  try {
    const cy = cytoscape(options);
    (cy as Core & { renderer(): Renderer }).renderer().renderLoopStarted = true;
    return cy;
  } finally {
    delete shared.renderLoopStarted;
  }
}
