using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Wire;
using Akka.Actor;
using Akka.TestKit;
using Google.Protobuf;
using Stage = ActorPortfolio.Cluster.Wire.ResponseChunk.Types.Stage;

namespace ActorPortfolio.Cluster.Tests;

public sealed class GatewayTests : ActorTest
{
    private readonly TestProbe service;
    private readonly IActorRef gateway;

    public GatewayTests()
    {
        service = CreateTestProbe();
        gateway = Sys.ActorOf(Props.Create(() => new GatewayActor(new ProbeEndpoint(service))));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(ChunkedEndpoint.ChunkBytes - 4)]
    [InlineData(ChunkedEndpoint.ChunkBytes - 8)]
    [InlineData(ChunkedEndpoint.ChunkBytes)]
    [InlineData(5_000_000)]
    public async Task Any_size_travels_both_ways_in_messages_that_Akka_takes(int size)
    {
        var bytes = new byte[size];
        new Random(size).NextBytes(bytes);
        var largest = 0;
        var endpoint = new ChunkedEndpoint(async (chunk, cancellation) =>
        {
            var answer = await gateway.Ask<ResponseChunk>(chunk, cancellation);
            largest = Math.Max(largest, Math.Max(chunk.CalculateSize(), answer.CalculateSize()));
            return answer;
        });

        var call = endpoint.CallAsync(new Request { Submit = new Submission { Market = ByteString.CopyFrom(bytes) } });
        var received = await service.ExpectMsgAsync<Request>();
        service.Reply(new Response { Blob = received.Submit.Market });

        Assert.True((await call).Blob.Span.SequenceEqual(bytes));
        Assert.InRange(largest, 1, 124_000);
    }

    [Fact]
    public async Task A_slow_call_is_reported_as_alive_and_then_answered()
    {
        gateway.Tell(Whole(new Request { Status = "x" }));
        await service.ExpectMsgAsync<Request>();
        gateway.Tell(new GatewayActor.Sweep());
        await ExpectMsgAsync<ResponseChunk>(chunk => chunk.Stage == Stage.Working);

        service.Reply(Responses.RefusalFor(new InputException("no such thing")));
        gateway.Tell(new PullChunk { Call = "call" });
        var response = Response.Parser.ParseFrom((await ExpectMsgAsync<ResponseChunk>()).Data);
        Assert.Equal("no such thing", Assert.Throws<InputException>(response.OrThrow).Message);
    }

    [Fact]
    public async Task A_transfer_whose_caller_vanished_is_forgotten()
    {
        gateway.Tell(new RequestChunk { Call = "call", Total = 10, Data = ByteString.CopyFrom(1, 2) });
        await ExpectMsgAsync<ResponseChunk>(chunk => chunk.Stage == Stage.Receiving);
        for (var sweep = 0; sweep < GatewayActor.SweepsUntilForgotten; sweep++)
        {
            gateway.Tell(new GatewayActor.Sweep());
        }

        gateway.Tell(new RequestChunk { Call = "call", Offset = 2, Total = 10, Data = ByteString.CopyFrom(3) });
        await ExpectMsgAsync<ResponseChunk>(chunk => chunk.Stage == Stage.Forgotten);
    }

    [Theory]
    [InlineData(3, "damaged")]
    [InlineData(int.MaxValue, "larger than 1 GB")]
    public async Task Nonsense_is_refused_with_its_cause(int total, string cause)
    {
        gateway.Tell(new RequestChunk { Call = "call", Total = total, Data = ByteString.CopyFrom(255, 255, 255) });
        Assert.Contains(cause, Response.Parser.ParseFrom((await ExpectMsgAsync<ResponseChunk>()).Data).Refusal.Message, StringComparison.Ordinal);
    }

    private static RequestChunk Whole(Request request) => new() { Call = "call", Total = request.CalculateSize(), Data = request.ToByteString() };
}
