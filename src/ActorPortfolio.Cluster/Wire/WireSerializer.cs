using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Wire;

/// <summary>The four messages that leave a process, under fixed manifests that are no type's name.</summary>
internal sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public const int Id = 4053;
    public const string RunsManifest = "runs/1";

    public override int Identifier => Id;

    public static string ManifestOf(object message) => message switch
    {
        RequestChunk => "request/1",
        PullChunk => "pull/1",
        ResponseChunk => "response/1",
        RunsRecorded => RunsManifest,
        _ => throw new SerializationException($"{message.GetType().Name} is not part of the wire format."),
    };

    public override string Manifest(object o) => ManifestOf(o);

    public override byte[] ToBinary(object obj) => ((IMessage)obj).ToByteArray();

    public override object FromBinary(byte[] bytes, string manifest)
    {
        MessageParser parser = manifest switch
        {
            "request/1" => RequestChunk.Parser,
            "pull/1" => PullChunk.Parser,
            "response/1" => ResponseChunk.Parser,
            RunsManifest => RunsRecorded.Parser,
            _ => throw new SerializationException("The message is not part of the wire format."),
        };
        try
        {
            return parser.ParseFrom(bytes);
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new SerializationException("The message is damaged.", error);
        }
    }
}
