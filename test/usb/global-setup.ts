import { buildExtension } from '../../scripts/build';
import { provideImage } from './image';

export default function setUp() {
  provideImage();
  buildExtension();
}
