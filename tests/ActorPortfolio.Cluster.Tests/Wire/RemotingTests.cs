using System.Reflection;
using ActorPortfolio.Cluster.Wire.Remoting;
using Akka.Remote;
using Google.Protobuf.Reflection;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>NodeConnection speaks Akka.Remote's private protocol, which any version of Akka may change.</summary>
public sealed class RemotingTests
{
    private static readonly Assembly AkkaRemote = typeof(RemoteSettings).Assembly;

    [Fact]
    public void Akka_is_the_version_that_the_client_was_checked_against()
    {
        var version = AkkaRemote.GetName().Version?.ToString(3);
        Assert.True(
            version == "1.5.75",
            $"Akka.Remote is now {version}. Compare its AkkaPduCodec, AkkaProtocolTransport and DotNettyTransport with "
            + "NodeConnection and FrameStream, run this suite, and then name the version here and in docs/cluster.md.");
    }

    [Fact]
    public void Every_field_that_the_client_uses_has_Akkas_number_and_type()
    {
        AssertPartOf(AkkasMessage("AkkaProtocolMessage"), Frame.Descriptor);
        AssertPartOf(AkkasMessage("AckAndEnvelopeContainer"), Delivery.Descriptor);
    }

    [Fact]
    public void The_verbs_are_Akkas()
    {
        var theirs = AkkasMessage("AkkaControlMessage").FindFieldByNumber(Control.VerbFieldNumber).EnumType;
        foreach (var verb in Control.Descriptor.EnumTypes.Single().Values)
        {
            // Akka puts DISASSOCIATE_ before two of them.
            Assert.EndsWith(verb.Name, theirs.FindValueByNumber(verb.Number).Name, StringComparison.Ordinal);
        }
    }

    private static MessageDescriptor AkkasMessage(string name)
    {
        var type = AkkaRemote.GetType($"Akka.Remote.Serialization.Proto.Msg.{name}", throwOnError: true)!;
        return (MessageDescriptor)type.GetProperty("Descriptor")!.GetValue(null)!;
    }

    private static void AssertPartOf(MessageDescriptor theirs, MessageDescriptor ours)
    {
        foreach (var field in ours.Fields.InFieldNumberOrder())
        {
            var twin = theirs.FindFieldByNumber(field.FieldNumber);
            Assert.True(twin?.FieldType == field.FieldType, $"{theirs.Name} has no field like {field.FullName}.");
            if (field.FieldType == FieldType.Message)
            {
                AssertPartOf(twin.MessageType, field.MessageType);
            }
        }
    }
}
