import { mount } from 'svelte';
import { Host } from '../../components/shared/host.svelte';
import '../../components/shared/theme.css';
import Options from '../../components/options/Options.svelte';

mount(Options, { target: document.body, props: { host: new Host() } });
