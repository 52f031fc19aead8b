using ActorPortfolio.Cluster.Wire;
using Google.Protobuf;
using Stage = ActorPortfolio.Cluster.Wire.ResponseChunk.Types.Stage;

namespace ActorPortfolio.Cluster.Calls;

/// <summary>
/// The caller's side of a call to a <see cref="GatewayActor"/>. One chunk is on its way at a time, so a large market
/// never queues ahead of heartbeats, and a gateway answers each within a second, so silence soon shows a lost node.
/// </summary>
/// <param name="exchange">Sends one chunk or pull, and returns the gateway's answer.</param>
internal sealed class ChunkedEndpoint(Func<IMessage, CancellationToken, Task<ResponseChunk>> exchange) : IEndpoint
{
    /// <summary>Akka drops a message of more than 128,000 bytes.</summary>
    public const int ChunkBytes = 120_000;

    public const int MostBytes = 1_000_000_000;

    private static readonly TimeSpan FarewellPatience = TimeSpan.FromMilliseconds(100);

    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(6);

    public static ByteString ChunkOf(ReadOnlyMemory<byte> bytes, int offset) =>
        UnsafeByteOperations.UnsafeWrap(bytes.Slice(offset, Math.Min(ChunkBytes, bytes.Length - offset)));

    public async Task<Response> CallAsync(Request request, CancellationToken cancellation = default)
    {
        var call = Guid.NewGuid().ToString("N");
        try
        {
            return await CallAsync(call, request.ToByteArray(), cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // Its answer does not matter: if this is lost, the gateway soon notices the silence.
            using var patience = new CancellationTokenSource(FarewellPatience);
            Task farewell = exchange(new PullChunk { Call = call, Abandon = true }, patience.Token);
            await farewell.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
    }

    private async Task<Response> CallAsync(string call, byte[] bytes, CancellationToken cancellation)
    {
        var answer = new ResponseChunk { Stage = Stage.Receiving };
        for (var offset = 0; answer.Stage == Stage.Receiving && offset < bytes.Length; offset += ChunkBytes)
        {
            answer = await exchange(new RequestChunk { Call = call, Offset = offset, Total = bytes.Length, Data = ChunkOf(bytes, offset) }, cancellation);
        }

        using var received = new MemoryStream();
        while (answer.Stage is Stage.Working or Stage.Answered)
        {
            received.Write(answer.Data.Span);
            if (answer.Stage == Stage.Answered && received.Length >= answer.Total)
            {
                return Response.Parser.ParseFrom(received.GetBuffer(), 0, (int)received.Length).OrThrow();
            }

            answer = await exchange(new PullChunk { Call = call, Offset = (int)received.Length }, cancellation);
        }

        throw new UnavailableException("The node restarted in the middle of a call.");
    }
}
