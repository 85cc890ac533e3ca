// From `lib/connection.js` and `lib/channel.js` of amqplib.
import type { Behaviour, Model } from './model.js';
import { packaged } from './specifiers.js';

// Closing a connection closes its channels.
const channel: Behaviour = { returns: 'owned', duty: 'in-parent' };
// The `close` event comes after the call, so it is not too late to listen for it.
const usableAfter = ['on', 'once'];

export const amqplib: readonly Model[] = [
  { function: packaged('amqplib', 'connect'), returns: 'owned' },
  {
    // Older declarations call it `Connection`.
    type: packaged('amqplib', ['Connection', 'ChannelModel', 'RecoveringChannelModel']),
    release: ['close'],
    holds: 'connection',
    duty: 'in-owner',
    usableAfter,
    members: { createChannel: channel, createConfirmChannel: channel },
  },
  {
    // The broker refuses a request by closing its channel.
    type: packaged('amqplib', 'Channel'),
    release: ['close'],
    holds: 'channel',
    duty: 'when-released',
    closesOnError: true,
    usableAfter,
  },
];
