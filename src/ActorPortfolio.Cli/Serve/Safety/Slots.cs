using System.Threading.Channels;
using ActorPortfolio.Cli.Serve.Http;
using ActorPortfolio.Numerics;
using Microsoft.AspNetCore.Http;

namespace ActorPortfolio.Cli.Serve.Safety;

/// <summary>A limit on how many things of one kind go on at once.</summary>
/// <param name="count">The limit.</param>
/// <param name="whenFull">What a client is told beside status 429.</param>
internal sealed class Slots(int count, string whenFull = "The server is busy. Try again soon.")
{
    // Each item stands for a slot in use.
    private readonly Channel<bool> taken = Channel.CreateBounded<bool>(count);

    public int InUse => taken.Reader.Count;

    /// <summary>Lets a request be refused before its body is read, without holding a slot for a slow sender.</summary>
    public void RefuseIfFull()
    {
        if (InUse >= count)
        {
            throw Full();
        }
    }

    /// <exception cref="HttpRefusal">None is free.</exception>
    public Slot Take() => taken.Writer.TryWrite(true) ? new Slot(taken.Reader) : throw Full();

    public async Task<Slot> WaitAsync(CancellationToken cancellation)
    {
        await taken.Writer.WriteAsync(true, cancellation);
        return new Slot(taken.Reader);
    }

    private HttpRefusal Full() => new(StatusCodes.Status429TooManyRequests, whenFull);

    internal sealed class Slot(ChannelReader<bool> taken) : IDisposable
    {
        /// <summary>
        /// Computes on a thread of its own, as work on the pool would starve requests and heartbeats. The slot is free
        /// as soon as the work ends, however slowly the client takes the answer.
        /// </summary>
        public Task<T> SpendOn<T>(Func<T> work, CancellationToken cancellation) => Task.Factory.StartNew(
            () =>
            {
                using (this)
                using (Turns.Hosted(giveWay: null, cancellation))
                {
                    return work();
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default);

        public void Dispose() => taken.TryRead(out _);
    }
}
