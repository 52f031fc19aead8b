using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Work;
using ActorPortfolio.Experiments;
using Akka.Actor;
using Google.Protobuf;
using Stage = ActorPortfolio.Cluster.Wire.ResponseChunk.Types.Stage;

namespace ActorPortfolio.Cluster.Calls;

/// <summary>A node's one door: puts requests together from their chunks, and hands out responses chunk by chunk.</summary>
internal sealed class GatewayActor : ReceiveActor, IWithTimers
{
    public const string Name = "gateway";
    public const int SweepsUntilForgotten = 30;

    /// <summary>A caller that waits asks again after every sweep. After these in silence, its work stops.</summary>
    public const int SweepsUntilAbandoned = 3;

    // A request is in memory as chunks, as a record and as a market, and its buffer doubles as it grows.
    private static readonly long MostBytes = Math.Min(ChunkedEndpoint.MostBytes, MemoryUse.Available / 4);

    private readonly Dictionary<string, Call> calls = [];
    private readonly IEndpoint service;

    public GatewayActor(IEndpoint service)
    {
        this.service = service;
        Receive<RequestChunk>(Collect);
        Receive<PullChunk>(Pull);
        Receive<Answered>(Answer);
        Receive<Sweep>(_ => SweepCalls());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Sweep), new Sweep(), TimeSpan.FromSeconds(1));

    private void Collect(RequestChunk chunk)
    {
        if (chunk.Offset == 0)
        {
            calls.TryAdd(chunk.Call, new Call());
        }

        if (calls.GetValueOrDefault(chunk.Call) is not { Request: { } request } call || chunk.Offset != request.Length)
        {
            Sender.Tell(new ResponseChunk { Stage = Stage.Forgotten });
            return;
        }

        call.IdleSweeps = 0;
        request.Write(chunk.Data.Span);
        if (request.Length < chunk.Total && chunk.Total <= MostBytes)
        {
            Sender.Tell(new ResponseChunk { Stage = Stage.Receiving });
            return;
        }

        (call.Request, call.Waiting) = (null, Sender);
        var self = Self;
        _ = Task.Run(async () =>
        {
            var response = await ServeAsync(request, chunk.Total, call.Abandoned.Token);
            self.Tell(new Answered(chunk.Call, response.ToByteArray()), ActorRefs.NoSender);
        });
    }

    private async Task<Response> ServeAsync(MemoryStream request, int total, CancellationToken abandoned)
    {
        try
        {
            if (total > MostBytes)
            {
                var most = total > ChunkedEndpoint.MostBytes
                    ? "1 GB"
                    : $"the {Footprint.InMegabytes(MostBytes)} that this node has the memory for";
                throw new InputException($"The request is larger than {most}. Send fewer assets or dates.");
            }

            var parsed = Request.Parser.ParseFrom(request.GetBuffer(), 0, (int)request.Length);
            return await service.CallAsync(parsed, abandoned);
        }
        catch (InvalidProtocolBufferException)
        {
            return Responses.RefusalFor(new InputException("The request is damaged."));
        }
        catch (Exception error)
        {
            return Responses.RefusalFor(error);
        }
    }

    private void Pull(PullChunk pull)
    {
        if (pull.Abandon && calls.Remove(pull.Call, out var unwanted))
        {
            unwanted.Abandoned.Stop();
        }

        if (calls.GetValueOrDefault(pull.Call) is not { Request: null } call || pull.Offset < 0 || pull.Offset > call.Response?.Length)
        {
            Sender.Tell(new ResponseChunk { Stage = Stage.Forgotten });
            return;
        }

        call.IdleSweeps = 0;
        if (call.Response is { } response)
        {
            Send(pull.Call, response, pull.Offset, Sender);
        }
        else
        {
            call.Waiting = Sender;
        }
    }

    private void Answer(Answered answered)
    {
        if (calls.TryGetValue(answered.Call, out var call))
        {
            call.Response = answered.Response;
            if (call.Waiting is { } waiting)
            {
                call.Waiting = null;
                Send(answered.Call, answered.Response, 0, waiting);
            }
        }
    }

    private void Send(string call, byte[] response, int offset, IActorRef caller)
    {
        caller.Tell(new ResponseChunk { Stage = Stage.Answered, Total = response.Length, Data = ChunkedEndpoint.ChunkOf(response, offset) });
        if (response.Length - offset <= ChunkedEndpoint.ChunkBytes)
        {
            calls.Remove(call);
        }
    }

    private void SweepCalls()
    {
        foreach (var (id, call) in calls)
        {
            call.Waiting?.Tell(new ResponseChunk { Stage = Stage.Working });
            call.Waiting = null;
            call.IdleSweeps++;
            if (call is { IdleSweeps: >= SweepsUntilAbandoned, Request: null })
            {
                call.Abandoned.Stop();
            }

            if (call.IdleSweeps >= SweepsUntilForgotten)
            {
                calls.Remove(id);
            }
        }
    }

    /// <summary>Tells waiting callers that the node is alive, and forgets calls whose caller has gone.</summary>
    internal sealed record Sweep;

    private sealed record Answered(string Call, byte[] Response);

    private sealed class Call
    {
        public MemoryStream? Request { get; set; } = new();

        public byte[]? Response { get; set; }

        public IActorRef? Waiting { get; set; }

        public int IdleSweeps { get; set; }

        public Stopper Abandoned { get; } = new();
    }
}
