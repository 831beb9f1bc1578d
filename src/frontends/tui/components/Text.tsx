import { Text as InkText, type TextProps } from 'ink';
import { Children, createContext, Fragment, isValidElement, type ReactNode, useContext } from 'react';
import { useScreen } from '../hooks/use-screen.ts';
import { displayable } from '../text/wrap.ts';

/** Longer than any row. Ink keeps every text that it measures, so it should not be given a whole file. */
const MAX_LENGTH = 1000;

/** Inside inverse text, other styles are dropped, because a colour would turn into a background. */
export const IsInverse = createContext(false);

/**
 * Ink's `Text`, cut to one row, with control codes removed and NO_COLOR respected. A component that shows text from a
 * file must put it in this. Use red, green, yellow, magenta and cyan only, which can be read on any background.
 */
export function Text({ children, color, ...style }: TextProps): ReactNode {
  const { hasColor } = useScreen();
  return (
    <InkText wrap="truncate-end" {...(!useContext(IsInverse) && { ...style, color: hasColor ? color : undefined })}>
      {style.inverse ? <IsInverse value>{cleaned(children)}</IsInverse> : cleaned(children)}
    </InkText>
  );
}

function cleaned(children: ReactNode): ReactNode {
  return Children.map(children, (child) => {
    if (typeof child === 'string') return displayable(child.slice(0, MAX_LENGTH));
    return isValidElement<TextProps>(child) && child.type === Fragment ? cleaned(child.props.children) : child;
  });
}
