// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {Provenance} from "./Provenance.sol";
import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Ownable2Step} from "@openzeppelin/contracts/access/Ownable2Step.sol";

/// @title Certificates for the hashes of records, and ownership of CIDs
/// @notice The owner keeps the issuer list and can revoke any certificate. Nobody can change or erase one.
/// @dev A hash is the same hash in any case, with or without 0x.
contract CertificateRegistry is Ownable2Step, Provenance {
    struct Certificate {
        address issuer;
        uint48 storedAt;
        uint48 revokedAt;
        uint64 expiresAt;
        string hash;
        string certType;
        string cid;
    }

    mapping(address account => bool) public isIssuer;
    mapping(bytes32 key => Certificate) private _certificates;

    /// @notice Emitted for every certificate.
    event CertificateStored(string hash, string certType, uint256 timestamp);
    /// @notice Follows each `CertificateStored` with the rest. `cid` may be empty, and `expiresAt` zero for never.
    event CertificateIssued(
        string hash, string certType, string cid, address indexed issuer, uint64 expiresAt, uint256 timestamp
    );
    event CertificateRevoked(string hash, address indexed by, string reason, uint256 timestamp);
    event IssuerSet(address indexed account, bool allowed);

    error NotIssuer(address caller);
    error BadLength(string field, uint256 length);
    error AlreadyStored(string hash);
    error UnknownCertificate(string hash);
    error AlreadyRevoked(string hash);

    constructor(address initialOwner, address[] memory issuers) Ownable(initialOwner) {
        for (uint256 i; i < issuers.length; ++i) {
            _setIssuer(issuers[i], true);
        }
    }

    function setIssuer(address account, bool allowed) external onlyOwner {
        _setIssuer(account, allowed);
    }

    function storeCertificate(string calldata hash, string calldata certType) external {
        _store(hash, certType, "", 0);
    }

    /// @param cid The certificate's PDF.
    /// @param expiresAt Unix seconds, or zero for never.
    function storeCertificateWithCid(
        string calldata hash,
        string calldata certType,
        string calldata cid,
        uint64 expiresAt
    ) external {
        _store(hash, certType, cid, expiresAt);
    }

    /// @notice For the certificate's issuer, while still on the list, and for the owner.
    function revokeCertificate(string calldata hash, string calldata reason) external {
        Certificate storage stored = _certificates[_key(hash)];
        require(stored.issuer != address(0), UnknownCertificate(hash));
        require(msg.sender == owner() || (msg.sender == stored.issuer && isIssuer[msg.sender]), NotIssuer(msg.sender));
        require(stored.revokedAt == 0, AlreadyRevoked(hash));
        require(bytes(reason).length <= 256, BadLength("reason", bytes(reason).length));
        stored.revokedAt = uint48(block.timestamp);
        emit CertificateRevoked(stored.hash, msg.sender, reason, block.timestamp);
    }

    /// @return The hash, the type, when it was stored, and whether it was. See `certificateDetails` for revocation.
    function getCertificate(string calldata hash) external view returns (string memory, string memory, uint256, bool) {
        Certificate storage stored = _certificates[_key(hash)];
        return (stored.hash, stored.certType, stored.storedAt, stored.issuer != address(0));
    }

    /// @notice A time of zero means never.
    function certificateDetails(string calldata hash)
        external
        view
        returns (address issuer, string memory cid, uint64 expiresAt, uint64 revokedAt)
    {
        Certificate storage stored = _certificates[_key(hash)];
        return (stored.issuer, stored.cid, stored.expiresAt, stored.revokedAt);
    }

    function _store(string calldata hash, string calldata certType, string memory cid, uint64 expiresAt) private {
        require(isIssuer[msg.sender], NotIssuer(msg.sender));
        require(bytes(hash).length != 0 && bytes(hash).length <= 130, BadLength("hash", bytes(hash).length));
        require(bytes(certType).length <= 256, BadLength("certType", bytes(certType).length));
        require(bytes(cid).length <= 512, BadLength("cid", bytes(cid).length));
        Certificate storage stored = _certificates[_key(hash)];
        require(stored.issuer == address(0), AlreadyStored(hash));
        stored.issuer = msg.sender;
        stored.storedAt = uint48(block.timestamp);
        stored.expiresAt = expiresAt;
        stored.hash = hash;
        stored.certType = certType;
        stored.cid = cid;
        emit CertificateStored(hash, certType, block.timestamp);
        emit CertificateIssued(hash, certType, cid, msg.sender, expiresAt, block.timestamp);
    }

    function _setIssuer(address account, bool allowed) private {
        isIssuer[account] = allowed;
        emit IssuerSet(account, allowed);
    }

    function _key(string calldata hash) private pure returns (bytes32) {
        bytes calldata text = bytes(hash);
        bool prefixed = text.length >= 2 && text[0] == "0" && (text[1] == "x" || text[1] == "X");
        bytes memory digits = prefixed ? text[2:] : text;
        for (uint256 i; i < digits.length; ++i) {
            if (digits[i] >= "A" && digits[i] <= "F") digits[i] |= 0x20;
        }
        return keccak256(digits);
    }
}
