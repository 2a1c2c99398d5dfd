// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

/// @title Who registered a CID first, who holds it now, and which version it follows
/// @notice Open to anyone. A first registration shows priority, not authorship.
/// @dev CIDs are base32 CIDv1, so that one piece of content cannot be registered under two spellings.
abstract contract Provenance {
    struct Title {
        address owner;
        uint48 registeredAt;
        // Versions point only to a lower rank, so they cannot form a loop.
        uint48 rank;
        string previous;
    }

    mapping(string cid => Title) private _titles;
    uint48 private _registrations;

    event ContentRegistered(string cid, address indexed owner, uint256 timestamp);
    event ContentTransferred(string cid, address indexed from, address indexed to, uint256 timestamp);
    event VersionLinked(string cid, string previous, address indexed owner, uint256 timestamp);

    error NotBase32Cid(string cid);
    error AlreadyRegistered(address owner);
    error NotContentOwner(string cid, address caller);
    error AlreadyLinked(string previous);
    error NotAnEarlierVersion(string previous);
    error NoRecipient();

    /// @notice Registers a CID that nobody has registered to the caller.
    function registerContent(string calldata cid) external {
        _register(cid);
    }

    /// @notice Hands a CID of the caller's to another wallet.
    function transferContent(string calldata cid, address to) external {
        require(to != address(0), NoRecipient());
        _owned(cid).owner = to;
        emit ContentTransferred(cid, msg.sender, to, block.timestamp);
    }

    /// @notice Says, once, that `cid` is a new version of `previous`, and registers `cid` if it is new. The caller
    /// owns both, and `previous` was registered first.
    function linkVersion(string calldata cid, string calldata previous) external {
        Title storage older = _owned(previous);
        if (_titles[cid].owner == address(0)) _register(cid);
        Title storage newer = _owned(cid);
        require(bytes(newer.previous).length == 0, AlreadyLinked(newer.previous));
        require(older.rank < newer.rank, NotAnEarlierVersion(previous));
        newer.previous = previous;
        emit VersionLinked(cid, previous, msg.sender, block.timestamp);
    }

    /// @notice The owner is the zero address if the CID is not registered.
    function contentOwner(string calldata cid)
        external
        view
        returns (address holder, uint64 registeredAt, string memory previous)
    {
        Title storage title = _titles[cid];
        return (title.owner, title.registeredAt, title.previous);
    }

    function _register(string calldata cid) private {
        require(_isBase32Cid(bytes(cid)), NotBase32Cid(cid));
        Title storage title = _titles[cid];
        require(title.owner == address(0), AlreadyRegistered(title.owner));
        title.owner = msg.sender;
        title.registeredAt = uint48(block.timestamp);
        title.rank = ++_registrations;
        emit ContentRegistered(cid, msg.sender, block.timestamp);
    }

    function _owned(string calldata cid) private view returns (Title storage title) {
        title = _titles[cid];
        require(title.owner == msg.sender, NotContentOwner(cid, msg.sender));
    }

    function _isBase32Cid(bytes calldata cid) private pure returns (bool) {
        if (cid.length < 8 || cid.length > 512 || cid[0] != "b") return false;
        for (uint256 i; i < cid.length; ++i) {
            bytes1 digit = cid[i];
            if ((digit < "a" || digit > "z") && (digit < "2" || digit > "7")) return false;
        }
        return true;
    }
}
