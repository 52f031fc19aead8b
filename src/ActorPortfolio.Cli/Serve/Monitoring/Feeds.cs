using System.Threading.Channels;
using ActorPortfolio.Cli.Serve.Http;

namespace ActorPortfolio.Cli.Serve.Monitoring;

/// <summary>The whole state of a topic, so that a client loses nothing by missing an earlier one.</summary>
/// <param name="Events">What is sent.</param>
/// <param name="IsLast">Whether the topic has ended.</param>
internal sealed record Snapshot(ServerEvent[] Events, bool IsLast = false)
{
    public bool SaysTheSameAs(Snapshot other) =>
        Events.Length == other.Events.Length
        && Events.Index().All(mine => mine.Item.Data.AsSpan().SequenceEqual(other.Events[mine.Index].Data));
}

/// <summary>
/// Asks the nodes about each topic once, however many clients follow it. A client has room for one snapshot, the
/// newest, so a slow one neither holds the others up nor takes memory.
/// </summary>
internal sealed class Feeds
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, HashSet<Channel<Snapshot>>> followers = [];

    /// <param name="topic">Equal topics share their asking.</param>
    /// <param name="interval">The pause between two looks.</param>
    /// <param name="look">Takes a snapshot, and never fails.</param>
    public Subscription Follow(string topic, TimeSpan interval, Func<Task<Snapshot>> look)
    {
        var newest = Channel.CreateBounded<Snapshot>(
            new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        lock (gate)
        {
            if (!followers.TryGetValue(topic, out var channels))
            {
                followers[topic] = channels = [];
                _ = PollAsync(topic, interval, look);
            }

            channels.Add(newest);
        }

        return new Subscription(newest.Reader, () => Leave(topic, newest));
    }

    private void Leave(string topic, Channel<Snapshot> channel)
    {
        lock (gate)
        {
            followers[topic].Remove(channel);
        }
    }

    private async Task PollAsync(string topic, TimeSpan interval, Func<Task<Snapshot>> look)
    {
        await Task.Delay(interval).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        while (FollowersOrClose(topic) is { Length: > 0 } channels)
        {
            var snapshot = await look();
            Array.ForEach(channels, channel => channel.Writer.TryWrite(snapshot));
            await Task.Delay(interval);
        }
    }

    /// <summary>Taken before each look, so that nobody gets a state from before they came.</summary>
    private Channel<Snapshot>[] FollowersOrClose(string topic)
    {
        lock (gate)
        {
            Channel<Snapshot>[] channels = [.. followers[topic]];
            if (channels.Length == 0)
            {
                followers.Remove(topic);
            }

            return channels;
        }
    }

    internal sealed class Subscription(ChannelReader<Snapshot> snapshots, Action leave) : IDisposable
    {
        public ValueTask<Snapshot> NextAsync(CancellationToken cancellation) => snapshots.ReadAsync(cancellation);

        public void Dispose() => leave();
    }
}
