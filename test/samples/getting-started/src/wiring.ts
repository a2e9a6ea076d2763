import { verify, type Problem } from 'scopewell';
import { app, BoardScope } from './modules';

export default (): Problem[] => verify({ modules: [app], children: [BoardScope] });
