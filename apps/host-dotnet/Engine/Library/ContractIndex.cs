using Google.Protobuf;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Library;

/// <summary>
/// The contract, with each type and member decoded when it is first used. A program uses few of a
/// large library's members, so the rest cost neither launch time nor memory.
/// </summary>
internal sealed class ContractIndex
{
    private readonly byte[] _bytes;
    private readonly List<int> _typeOffsets = [];
    private readonly List<int> _memberOffsets = [];
    private readonly ContractType?[] _types;
    private readonly Member?[] _members;
    private ILookup<uint, uint>? _byOwner;

    public ContractIndex(byte[] bytes)
    {
        _bytes = bytes;
        var input = new CodedInputStream(bytes);
        for (var tag = input.ReadTag(); tag != 0; tag = input.ReadTag())
        {
            var offset = (int)input.Position;
            switch (WireFormat.GetTagFieldNumber(tag))
            {
                case Contract.NameFieldNumber:
                    Name = input.ReadString();
                    continue;
                case Contract.DigestFieldNumber:
                    Digest = input.ReadString();
                    continue;
                case Contract.DotnetFieldNumber:
                    Dotnet = Decode(new DotnetLibrary(), offset);
                    break;
                case Contract.Types_FieldNumber:
                    _typeOffsets.Add(offset);
                    break;
                case Contract.MembersFieldNumber:
                    _memberOffsets.Add(offset);
                    break;
            }

            input.SkipLastField();
        }

        _types = new ContractType?[_typeOffsets.Count];
        _members = new Member?[_memberOffsets.Count];
    }

    public string Name { get; } = "";

    public string Digest { get; } = "";

    public DotnetLibrary? Dotnet { get; }

    public int TypeCount => _types.Length;

    public int MemberCount => _members.Length;

    /// <summary>Decodes the entire contract.</summary>
    public Contract Whole() => Contract.Parser.ParseFrom(_bytes);

    public ContractType Type(uint index) =>
        index < _types.Length
            ? _types[index] ??= Decode(new ContractType(), _typeOffsets[(int)index])
            : throw Failures.Invalid($"The contract has no type {index}.");

    public Member Member(uint index) =>
        index < _members.Length
            ? _members[index] ??= Decode(new Member(), _memberOffsets[(int)index])
            : throw Failures.Invalid($"The contract has no member {index}.");

    public bool IsThreadSafe(uint member) => member < _members.Length && Member(member).ThreadSafe;

    /// <summary>The indexes of the members that a class itself declares.</summary>
    public IEnumerable<uint> MembersOf(uint owner) =>
        (_byOwner ??= Enumerable.Range(0, _members.Length).ToLookup(OwnerOf, index => (uint)index))[
            owner
        ];

    /// <summary>Reads a member's owner without decoding the rest of the member.</summary>
    private uint OwnerOf(int member)
    {
        var input = From(_memberOffsets[member]);
        var end = input.ReadLength() + input.Position;
        while (input.Position < end)
        {
            if (WireFormat.GetTagFieldNumber(input.ReadTag()) == V1.Member.OwnerFieldNumber)
            {
                return input.ReadUInt32();
            }

            input.SkipLastField();
        }

        return 0;
    }

    private T Decode<T>(T message, int offset)
        where T : IMessage
    {
        From(offset).ReadMessage(message);
        return message;
    }

    private CodedInputStream From(int offset) => new(_bytes, offset, _bytes.Length - offset);
}
