using System.Threading.Channels;
using ActorPortfolio.Cli.Serve.Monitoring;

namespace ActorPortfolio.Serve.Tests.Api;

public sealed class FeedTests
{
    private readonly Feeds feeds = new();
    private readonly Channel<TaskCompletionSource<Snapshot>> looks =
        Channel.CreateUnbounded<TaskCompletionSource<Snapshot>>();

    [Fact]
    public async Task FiftyFollowersShareEachLook()
    {
        var followers = Enumerable.Range(0, 50).Select(_ => Follow()).ToList();

        // The first look may have begun before the last of them came.
        await AnswerAsync(1);
        await AnswerAsync(2);
        await looks.Reader.WaitToReadAsync();

        foreach (var follower in followers)
        {
            Assert.Equal(2, await NextAsync(follower));
        }

        Assert.Equal(1, looks.Reader.Count);
    }

    [Fact]
    public async Task AFollowerWhoDoesNotReadHoldsNobodyUpAndThenGetsOnlyTheNewest()
    {
        using var slow = Follow();
        await looks.Reader.WaitToReadAsync();
        using var quick = Follow();
        await AnswerAsync(0);

        for (byte state = 1; state <= 100; state++)
        {
            await AnswerAsync(state);

            // Nor does it get state 0, which was asked for before it came.
            Assert.Equal(state, await NextAsync(quick));
        }

        await looks.Reader.WaitToReadAsync();
        Assert.Equal(100, await NextAsync(slow));
    }

    private static async Task<byte> NextAsync(Feeds.Subscription follower) =>
        (await follower.NextAsync(default).AsTask().WaitAsync(Eventually.Patience)).Events[0].Data[0];

    private Feeds.Subscription Follow() => feeds.Follow("topic", TimeSpan.FromMilliseconds(1), () =>
    {
        var look = new TaskCompletionSource<Snapshot>();
        looks.Writer.TryWrite(look);
        return look.Task;
    });

    private async Task AnswerAsync(byte state) =>
        (await looks.Reader.ReadAsync()).SetResult(new Snapshot([new("state", [state])]));
}
