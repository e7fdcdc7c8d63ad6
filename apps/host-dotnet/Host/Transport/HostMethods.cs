using Google.Protobuf;
using Grpc.AspNetCore.Server.Model;
using Grpc.Core;

namespace Outrigger;

/// <summary>Binds the RPCs of host.proto by hand, so that chunks and event items can skip protobuf's objects.</summary>
internal sealed class HostMethods : IServiceMethodProvider<HostService>
{
    public const string ServiceName = "outrigger.v1.Host";

    public void OnServiceMethodDiscovery(ServiceMethodProviderContext<HostService> context)
    {
        var requests = new Marshaller<RequestBatch>(
            (_, _) => throw new NotSupportedException(), source => RequestBatch.Read(source.PayloadAsReadOnlySequence()));
        var items = new Marshaller<ItemBatch>(Write, _ => throw new NotSupportedException());
        context.AddUnaryMethod(
            Method(MethodType.Unary, "Describe", Of(DescribeRequest.Parser), Of(DescribeResponse.Parser)),
            [],
            (service, _, _) => service.Describe());
        context.AddDuplexStreamingMethod(
            Method(MethodType.DuplexStreaming, "Attach", requests, Of(AttachResponse.Parser)),
            [],
            (service, input, output, call) => service.Attach(input, output, call));
        context.AddServerStreamingMethod(
            Method(MethodType.ServerStreaming, "Subscribe", Of(SubscribeRequest.Parser), items),
            [],
            (service, request, output, call) => service.Subscribe(request, output, call));
    }

    private static Method<TIn, TOut> Method<TIn, TOut>(MethodType type, string name, Marshaller<TIn> input, Marshaller<TOut> output) =>
        new(type, ServiceName, name, input, output);

    private static Marshaller<T> Of<T>(MessageParser<T> parser)
        where T : IMessage<T> => new(
            (message, target) =>
            {
                target.SetPayloadLength(message.CalculateSize());
                message.WriteTo(target.GetBufferWriter());
                target.Complete();
            },
            source => parser.ParseFrom(source.PayloadAsReadOnlySequence()));

    private static void Write(ItemBatch batch, SerializationContext target)
    {
        target.SetPayloadLength(batch.Size);
        batch.WriteTo(target.GetBufferWriter());
        target.Complete();
    }
}
