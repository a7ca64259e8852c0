import { mount } from 'svelte';
import Panel from '../../components/panel/Panel.svelte';
import { Host } from '../../components/shared/host.svelte';
import '../../components/shared/theme.css';
import { followDevToolsTheme } from '../../lib/browser/devtools-theme';

followDevToolsTheme();
mount(Panel, { target: document.body, props: { host: new Host() } });
